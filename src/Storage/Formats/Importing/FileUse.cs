using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Importing;

/// <summary>A local file that a request would touch, and how.</summary>
/// <param name="Path">Still a template.</param>
internal sealed record FileUse(string Verb, string Path)
{
    public const string Reads = "Reads";
    private const string Writes = "Writes";

    private static readonly CurlOption[] PathOptions = [.. OptionTable.All.Where(option => option.TakesPath)];

    public static bool IsLocalUrl(string url) => url.AsSpan().TrimStart().StartsWith("file:", StringComparison.OrdinalIgnoreCase);

    /// <param name="url">The request's URL with its variables filled in.</param>
    public static IEnumerable<FileUse> In(Request request, string url)
    {
        var isLocal = IsLocalUrl(url) || IsLocalUrl($"{request.Network.DefaultScheme}:");
        IEnumerable<FileUse> uses =
        [
            .. OtherFilesRead(request).OfType<string>().Select(path => new FileUse(Reads, path)),
            .. PathOptions.SelectMany(option => option.Get(request).Select(path => new FileUse(VerbOf(option), path))),
            new(request.Body.Kind == BodyKind.Upload ? Writes : Reads, isLocal ? request.Url : ""),
        ];
        return uses.Where(use => use.Path is not ("" or "-"));
    }

    /// <summary>Those that are not simply the value of an option that takes a path.</summary>
    private static IEnumerable<string?> OtherFilesRead(Request request) =>
    [
        request.Body.Kind is BodyKind.File or BodyKind.Upload ? request.Body.Path : null,
        .. request.Body.Pieces.Select(DataSyntax.FileOf),
        .. FilesOf(request.Body.Parts),
        .. request.UrlQuery.Select(
            argument => argument is ['+', ..] ? null : DataSyntax.FileOf(new(DataKind.UrlEncode, argument))),
        .. request.Cookies.Files,
        PinFile(request.Tls),
        PinFile(request.Proxy.Tls),
        request.Auth is { Netrc: not NetrcMode.Off, NetrcFile: null } ? "~/.netrc" : null,
    ];

    private static string? PinFile(TlsOptions tls) =>
        tls.PinnedPublicKey is { } pin && !pin.StartsWith("sha256//", StringComparison.Ordinal) ? pin : null;

    private static IEnumerable<string> FilesOf(ValueList<FormPart> parts) =>
        parts.SelectMany(part => part.Source is PartSource.File or PartSource.FileContent ? [part.Value] : FilesOf(part.Parts));

    private static string VerbOf(CurlOption option) => option switch
    {
        { Name: "hsts" or "alt-svc" } => "Reads and writes",
        { Argument: "<socket>" } => "Connects to",
        { Name: "cookie-jar" or "etag-save" } or { Role: OptionRole.Command or OptionRole.Global } => Writes,
        _ => Reads,
    };
}
