namespace Workbench.Engine.Requests;

/// <summary>Finds headers by name, in any case.</summary>
internal static class FieldLookup
{
    public static bool Is(this Field field, string name) => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static bool Is(this Header header, string name) => header.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static string? ValueOf(this ValueList<Field> fields, string name)
    {
        foreach (var field in fields.Span)
        {
            if (field.Is(name))
            {
                return field.Value;
            }
        }

        return null;
    }

    public static IEnumerable<string> ValuesOf(this ValueList<Field> fields, string name) =>
        fields.Where(field => field.Is(name)).Select(field => field.Value);

    /// <summary>The first header of that name that is switched on.</summary>
    public static Header? Find(this ValueList<Header> headers, string name)
    {
        foreach (var header in headers.Span)
        {
            if (!header.Disabled && header.Is(name))
            {
                return header;
            }
        }

        return null;
    }
}
