using System.CommandLine;
using Workbench.App.Tui;
using Workbench.Storage.Database;

namespace Workbench.App.Demo;

/// <summary><c>workbench demo</c>: the screen on a store that lasts as long as the demo does.</summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        var command = new Command("demo", "Take a tour, with a built-in server. It needs no network and keeps nothing");
        command.SetAction(_ => Run());
        return command;
    }

    private static ScreenStart Prepare(string folder, DemoServer server)
    {
        var (home, authorityFile) = (new WorkbenchHome(folder, UsersConfig() ?? folder), Path.Combine(folder, "demo-ca.pem"));
        File.WriteAllText(authorityFile, server.Authority);
        var store = new Store(home);
        foreach (var collection in new DemoCollections(server, authorityFile).All())
        {
            store.Collections.Import(collection);
        }

        foreach (var environment in DemoCollections.Environments)
        {
            store.Environments.Add(environment);
        }

        return new(home) { OpenPath = DemoCollections.FirstRequest, Environment = DemoCollections.Environments[0].Name };
    }

    /// <summary>The user's own themes and keymap apply in the demo too. Nothing is written there.</summary>
    private static string? UsersConfig()
    {
        try
        {
            return WorkbenchHome.Find().Config;
        }
        catch (StoreException)
        {
            return null;
        }
    }

    private static int Run()
    {
        var folder = Directory.CreateTempSubdirectory("workbench-demo-");

        // A crash on another thread, or a signal that the screen does not answer, ends the process without unwinding.
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        using var server = new DemoServer();
        return ScreenProgram.Run(Prepare(folder.FullName, server));
    }
}
