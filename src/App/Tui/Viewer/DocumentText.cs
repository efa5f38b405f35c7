using System.Text;
using Workbench.App.Tui.Viewer.Documents;

namespace Workbench.App.Tui.Viewer;

/// <summary>A document as plain text, with the pieces of its long lines joined again.</summary>
internal static class DocumentText
{
    /// <summary>Null when there is more than that.</summary>
    public static string? Of(Document document, int mostCharacters)
    {
        var text = new StringBuilder();
        return Pieces(document).All(piece => text.Append(piece).Length <= mostCharacters) ? text.ToString() : null;
    }

    public static IEnumerable<string> Pieces(Document document)
    {
        var isFirst = true;
        foreach (var line in document.ReadAll())
        {
            if (!isFirst && !line.Shape.Continues)
            {
                yield return "\n";
            }

            isFirst = false;
            yield return line.Shape.Continues ? line.Text[line.Indentation..] : line.Text;
        }
    }
}
