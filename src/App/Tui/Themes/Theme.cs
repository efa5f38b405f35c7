using Terminal.Gui.Drawing;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace Workbench.App.Tui.Themes;

/// <summary>The colours and style of every <see cref="Role"/>.</summary>
/// <param name="attributes">One for each role, in the order of the enum.</param>
internal sealed class Theme(string name, string description, Attribute[] attributes)
{
    /// <summary>Below this ratio a coloured word on a filled row is hard to read, and takes the row's own colour.</summary>
    private const double LeastContrast = 2;

    private readonly Attribute[]?[] _onSurface = new Attribute[attributes.Length][];

    public static Theme Current
    {
        get => field ??= ThemeCatalog.BuiltIn.Load(ThemeCatalog.DefaultName);
        set;
    }

    public string Name => name;
    public string Description => description;

    public Attribute this[Role role] => attributes[(int)role];

    public static Role ForMethod(string method) => method switch
    {
        "GET" or "HEAD" => Role.MethodGet,
        "POST" => Role.MethodPost,
        "PUT" => Role.MethodPut,
        "PATCH" => Role.MethodPatch,
        "DELETE" => Role.MethodDelete,
        _ => Role.MethodOther,
    };

    public static Role ForStatus(int status) => status switch
    {
        < 200 => Role.Status1xx,
        < 300 => Role.Status2xx,
        < 400 => Role.Status3xx,
        < 500 => Role.Status4xx,
        _ => Role.Status5xx,
    };

    /// <summary>A text role drawn on a filled surface such as a selected row, a field or the status bar.</summary>
    public Attribute Over(Role text, Role surface) => surface == Role.Text
        ? this[text]
        : (_onSurface[(int)surface] ??= Array.ConvertAll(attributes, each => Blend(each, this[surface])))[(int)text];

    private Attribute Blend(Attribute text, Attribute surface)
    {
        if (text == this[Role.Text] || text == surface)
        {
            return surface;
        }

        var style = text.Style | surface.Style;
        if (surface.Style.HasFlag(TextStyle.Reverse))
        {
            // Reversed, a coloured word would become a coloured block. A mark that is itself reversed stands out by not being.
            return text.Style.HasFlag(TextStyle.Reverse)
                ? text with { Style = text.Style & ~TextStyle.Reverse }
                : surface with { Style = style & ~TextStyle.Faint };
        }

        if (text.Background != this[Role.Text].Background || text.Style.HasFlag(TextStyle.Reverse))
        {
            return text;
        }

        var legible = !(ThemeColor.Contrast(text.Foreground, surface.Background) < LeastContrast);
        return new(legible ? text.Foreground : surface.Foreground, surface.Background, style);
    }
}
