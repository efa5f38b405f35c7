using Workbench.Engine.Replay;

namespace Workbench.App.Cli;

/// <summary>A <c>NAME=VALUE</c> argument.</summary>
internal static class Assignment
{
    /// <summary>The error does not quote the argument, which may be a bare secret.</summary>
    public static Variable Parse(string text, string where) => text.Split('=', 2) is [var name, var value] && IsName(name)
        ? new(name, value)
        : throw new UsageException($"{where} takes NAME=VALUE, where the name has only letters, digits, '_', '-' and '.'.");

    private static bool IsName(string name) => Template.References($"{{{{{name}}}}}").Any(reference => reference.Name == name);
}
