using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Viewer;

/// <summary>A stretch of a line in one role. It starts where the one before it ends.</summary>
internal readonly record struct Run(int End, Role Role);

/// <summary>
/// One line of a document. Its text is as the server sent it: control characters become symbols only when drawn.
/// </summary>
internal sealed record StyledLine(string Text, Run[] Runs)
{
    public static StyledLine Empty { get; } = new("", []);

    /// <summary>How far rows after the first are indented when the line wraps.</summary>
    public int Hang { get; init; }

    /// <summary>How much of the text is indentation that a format added.</summary>
    public int Indentation { get; init; }

    public LineShape Shape { get; init; }

    public static StyledLine Of(params ReadOnlySpan<(string Text, Role Role)> parts)
    {
        var line = new LineBuilder();
        foreach (var (text, role) in parts)
        {
            line.Append(text, role);
        }

        return line.ToLine();
    }

    public static StyledLine Of(string text, Role role) => new(text, [new(text.Length, role)]);

    public IEnumerable<(string Text, Role Role)> Parts() =>
        Runs.Select((run, index) => (Text[(index == 0 ? 0 : Runs[index - 1].End)..run.End], run.Role));
}

/// <summary>Where a line stands in a nested document.</summary>
/// <param name="Opens">It ends with the bracket that opens a block.</param>
/// <param name="Closes">It starts with the bracket that closes one.</param>
/// <param name="Continues">It carries on a line that was too long to keep in one piece.</param>
internal readonly record struct LineShape(int Depth = 0, bool Opens = false, bool Closes = false, bool Continues = false);
