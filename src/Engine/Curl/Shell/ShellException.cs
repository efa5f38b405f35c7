namespace Workbench.Engine.Curl.Shell;

/// <summary>Why a pasted command or a script cannot be read.</summary>
internal sealed class ShellException(int line, string message) : Exception(message)
{
    /// <summary>Counted from 1.</summary>
    public int Line { get; } = line;
}
