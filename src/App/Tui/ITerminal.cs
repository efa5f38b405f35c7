namespace Workbench.App.Tui;

/// <summary>What the screen needs from the terminal and its event loop. Tests bring their own.</summary>
internal interface ITerminal
{
    /// <summary>Terminals drop a longer OSC 52 text without a word.</summary>
    const int MostCopied = 500_000;

    /// <summary>From any thread: runs the action on the screen's thread, and then draws a frame.</summary>
    void Post(Action action, TimeSpan delay = default);

    void Copy(string text);

    /// <summary>Hands the terminal to a shell command with one file, and returns its exit code.</summary>
    int RunExternal(string program, string path);

    string? GetVariable(string name);

    void Suspend();

    void Repaint();

    void Quit();
}
