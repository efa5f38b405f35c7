using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer;

/// <summary>What a JSONPath selects from a body: one match as itself, and several as an array.</summary>
internal sealed record JsonFilter(CapturedBytes Bytes, int Matches)
{
    /// <summary>JSONPath needs the whole tree in memory, at many times the size of its text.</summary>
    public const int LargestBody = 32_000_000;

    /// <exception cref="FormatException">The path or the body cannot be used; the message says why.</exception>
    public static JsonFilter Apply(string path, CapturedBytes body, Encoding encoding)
    {
        if (body.Length > LargestBody)
        {
            throw new FormatException($"a body over {Units.Size(LargestBody)} cannot be filtered; search it, or save it for jq");
        }

        var json = encoding == Encoding.UTF8 ? body.ToArray() : Encoding.Convert(encoding, Encoding.UTF8, body.ToArray());
        var matches = JsonQuery.Select(json, path);
        var bytes = new CapturedBytes(HopCapture.BodyLimit);
        bytes.Append(matches.Count == 1 ? [] : "["u8);
        foreach (var (index, match) in matches.Index())
        {
            bytes.Append(Encoding.UTF8.GetBytes(index == 0 ? match : $",{match}"));
        }

        bytes.Append(matches.Count == 1 ? [] : "]"u8);
        return new(bytes, matches.Count);
    }
}
