using System.Text;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer;

/// <summary>What a JSONPath selects from a body: one match as itself, and any other number as an array.</summary>
internal sealed record JsonFilter(CapturedBytes Bytes, int Matches)
{
    /// <summary>The body is held in memory while the path is followed.</summary>
    public const int LargestBody = 32_000_000;

    private const int MostMatches = 1_000_000;

    /// <exception cref="FormatException">The path or the body cannot be used; the message says why.</exception>
    public static JsonFilter Apply(string path, CapturedBytes body, Encoding encoding)
    {
        if (body.Length > LargestBody)
        {
            throw new FormatException($"a body over {Units.Size(LargestBody)} cannot be filtered; search it, or save it for jq");
        }

        var json = encoding == Encoding.UTF8 ? body.ToArray() : Encoding.Convert(encoding, Encoding.UTF8, body.ToArray());
        var matches = JsonSlices.Select(json, path).Take(MostMatches + 1).ToList();
        if (matches.Count > MostMatches)
        {
            throw new FormatException($"more than {MostMatches:N0} matches; narrow the path");
        }

        var bytes = new CapturedBytes(HopCapture.BodyLimit);
        bytes.Append(matches.Count == 1 ? [] : "["u8);
        foreach (var (index, match) in matches.Index())
        {
            bytes.Append(index == 0 ? [] : ","u8);
            bytes.Append(match.Span);
        }

        bytes.Append(matches.Count == 1 ? [] : "]"u8);
        return new(bytes, matches.Count);
    }
}
