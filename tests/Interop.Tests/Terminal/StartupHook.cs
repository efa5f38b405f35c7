using System.Diagnostics.CodeAnalysis;
using Terminal.Gui.App;
using Terminal.Gui.Input;

/// <summary>Loaded into the program by DOTNET_STARTUP_HOOKS, it makes F12 throw on the thread that FAULT_THREAD names.</summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name, outside any namespace.")]
internal static class StartupHook
{
    public const string Secret = "hunter2";

    public static void Initialize() => Application.InstanceCreated += (_, app) => app.Value.Keyboard.KeyDown += (_, key) =>
    {
        if (key == Key.F12 && Environment.GetEnvironmentVariable("FAULT_THREAD") == "screen")
        {
            Fail();
        }
        else if (key == Key.F12)
        {
            new Thread(Fail).Start();
        }
    };

    private static void Fail() => throw new InvalidOperationException($"The password {Secret} was in this message.");
}
