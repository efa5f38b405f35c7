namespace Workbench.Storage.Formats;

/// <summary>The media types that decide which kind of body a request has.</summary>
internal static class MediaType
{
    public const string Json = "application/json";
    public const string Form = "application/x-www-form-urlencoded";
    public const string Multipart = "multipart/form-data";

    /// <summary>A Content-Type in lower case, without its parameters.</summary>
    public static string Of(string? contentType) => (contentType ?? "").Split(';')[0].Trim().ToLowerInvariant();

    public static bool IsJson(string? contentType) =>
        Of(contentType) is var type && (type is Json or "text/json" || type.EndsWith("+json", StringComparison.Ordinal));
}
