using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>An FTP URL as commands (RFC 1738, 3.2). It is relative to the login directory unless it has a second slash.</summary>
/// <param name="Directories">The argument of each CWD.</param>
/// <param name="File">Null for a listing.</param>
/// <param name="Listed">The directory to name in a listing, when no CWD leads there.</param>
internal sealed record FtpPath(IReadOnlyList<string> Directories, string? File, string? Listed, bool IsAscii, bool NamesOnly)
{
    private const string TypeMarker = ";type=";

    public static FtpPath Parse(Url url, ProtocolOptions options)
    {
        var encoded = url.Path[1..];
        var marker = encoded.IndexOf(TypeMarker, StringComparison.Ordinal);
        var type = marker < 0 ? null : encoded[(marker + TypeMarker.Length)..].ToUpperInvariant();
        var path = CommandText.FromUrl(marker < 0 ? encoded : encoded[..marker]);

        var slash = path.LastIndexOf('/');
        var directory = slash < 0 ? null : path[..Math.Max(slash, 1)];
        var namesOnly = options.ListOnly || type is ['D', ..];
        var file = slash == path.Length - 1 ? null : path[(slash + 1)..];
        var whole = new FtpPath([], file, null, type is null or ['D', ..] ? options.UseAscii : type is ['A', ..], namesOnly);
        return options.FtpMethod?.ToLowerInvariant() switch
        {
            _ when directory is null => whole,
            "nocwd" => whole with { File = file is null ? null : path, Listed = directory },
            "singlecwd" => whole with { Directories = [directory] },
            _ => whole with
            {
                Directories = [.. directory.StartsWith('/') ? ["/"] : Array.Empty<string>(), .. Segments(directory)],
            },
        };
    }

    private static string[] Segments(string directory) => directory.Split('/', StringSplitOptions.RemoveEmptyEntries);
}
