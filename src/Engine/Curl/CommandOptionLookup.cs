using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>Finds the options that only the command line acts on, by their long names.</summary>
internal static class CommandOptionLookup
{
    public static bool Has(this ValueList<CommandOption> options, string name) => options.Find(name) is not null;

    public static string? ValueOf(this ValueList<CommandOption> options, string name) => options.Find(name)?.Value;

    /// <summary>Adds an option in place of any earlier use of it or of its opposite.</summary>
    public static void Put(this List<CommandOption> options, CommandOption option)
    {
        var opposite = CurlOption.Opposite(option.Name);
        options.RemoveAll(earlier => earlier.Name == option.Name || earlier.Name == opposite);
        options.Add(option);
    }

    private static CommandOption? Find(this ValueList<CommandOption> options, string name)
    {
        foreach (var option in options.Span)
        {
            if (option.Name == name)
            {
                return option;
            }
        }

        return null;
    }
}
