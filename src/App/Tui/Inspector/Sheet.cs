using System.Globalization;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tui.Inspector;

/// <summary>The lines of one tab of the inspector, in the few shapes that all tabs share.</summary>
internal sealed class Sheet(Masking masking)
{
    private const int LabelWidth = 14;

    public List<StyledLine> Lines { get; } = [];
    public Masking Masking => masking;

    /// <summary>A moment with its distance from now, such as <c>2027-01-01 00:00 UTC, in 12 days</c>.</summary>
    public static string When(DateTimeOffset time)
    {
        var distance = time - DateTimeOffset.UtcNow;
        var amount = distance.Duration() switch
        {
            { TotalDays: >= 2 } span => $"{(long)span.TotalDays} days",
            { TotalHours: >= 2 } span => $"{(int)span.TotalHours} hours",
            { TotalMinutes: >= 2 } span => $"{(int)span.TotalMinutes} minutes",
            var span => $"{(int)span.TotalSeconds} s",
        };
        var day = time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        return $"{day} UTC, {(distance < TimeSpan.Zero ? $"{amount} ago" : $"in {amount}")}";
    }

    public void Add(params ReadOnlySpan<(string Text, Role Role)> parts) => Hanging(2, parts);

    /// <summary>A line whose later rows start in that column. A very long one is cut into pieces, as a body's would be.</summary>
    public void Hanging(int hang, params ReadOnlySpan<(string Text, Role Role)> parts)
    {
        var line = new LineBuilder { Hang = hang };
        foreach (var (text, role) in parts)
        {
            for (var rest = text.AsSpan(); !rest.IsEmpty;)
            {
                if (line.Text.Length >= LineFormat.LongestLine)
                {
                    Lines.Add(line.ToLine());
                    line = new() { Shape = new(Continues: true) };
                }

                var length = Math.Min(rest.Length, LineFormat.LongestLine);
                length -= length < rest.Length && char.IsLowSurrogate(rest[length]) ? 1 : 0;
                line.Append(rest[..length], role);
                rest = rest[length..];
            }
        }

        Lines.Add(line.ToLine());
    }

    public void Gap()
    {
        if (Lines is [.., { Text: not "" }])
        {
            Lines.Add(StyledLine.Empty);
        }
    }

    public void Heading(string text)
    {
        Gap();
        Add((text, Role.Heading));
    }

    public void Remark(string text) => Hanging(0, (text, Role.Muted));

    /// <summary>A labelled value, left out when there is none.</summary>
    public void Fact(string label, string? value, Role role = Role.Text, int indent = 0)
    {
        if (!string.IsNullOrEmpty(value))
        {
            Hanging(indent + LabelWidth, (new string(' ', indent) + $"{label} ".PadRight(LabelWidth), Role.Muted), (value, role));
        }
    }

    /// <summary>A header, and under it whatever its value encodes.</summary>
    public void Header(string name, string value)
    {
        Add((name, Role.HeaderName), (": ", Role.Muted), (masking.Header(name, value), Role.Text));
        HeaderDecoder.Decode(this, name, value);
    }
}
