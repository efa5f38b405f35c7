namespace Workbench.App.Cli;

/// <summary>A command cannot do what was asked. The message names the cause and the way out, and the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
