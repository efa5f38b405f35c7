using System.Diagnostics;
using System.Text;

namespace Workbench.Support;

/// <summary>Runs a program as a process, away from the developer's own proxies, netrc and curlrc.</summary>
internal sealed record Executable(string Path)
{
    /// <summary>The native executable when WORKBENCH_EXE names it, and otherwise the ordinary build of src/App.</summary>
    public static Executable Workbench { get; } =
        new(Environment.GetEnvironmentVariable("WORKBENCH_EXE") ?? InCheckout($"src/App/bin/{Configuration}/net10.0/workbench"));

    /// <summary>The working directory, HOME and the parent of WORKBENCH_HOME.</summary>
    public string? Home { get; init; }

    public byte[] Input { get; init; } = [];
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    private static string Configuration => new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;

    /// <summary>A path from the root of the checkout that the tests were built in.</summary>
    public static string InCheckout(string path) =>
        System.IO.Path.GetFullPath($"{AppContext.BaseDirectory}/../../../../../{path}");

    /// <summary>Looks on PATH and in the sbin folders; null when the program is not installed.</summary>
    public static Executable? Find(string name) =>
        $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin:/sbin".Split(':')
            .Select(folder => System.IO.Path.Combine(folder, name)).Where(File.Exists).Select(path => new Executable(path))
                .FirstOrDefault();

    public Process Start(params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Home,
        };
        foreach (var name in start.Environment.Keys.Where(
            name => name != "PATH" && !name.StartsWith("DOTNET_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        var home = Home ?? "/nonexistent";
        (start.Environment["HOME"], start.Environment["WORKBENCH_HOME"], start.Environment["LANG"]) = (home, $"{home}/store",
            "C.UTF-8");
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async Task<Outcome> RunAsync(params IEnumerable<string> arguments)
    {
        using var process = Start(arguments);
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using var kill = limit.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = new MemoryStream();
        var reading = process.StandardOutput.BaseStream.CopyToAsync(output);
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await using var input = process.StandardInput.BaseStream;
            await input.WriteAsync(Input);
        }
        catch (IOException)
        {
            // The program ended without reading its input.
        }

        await Task.WhenAll(reading, error, process.WaitForExitAsync());
        return new(process.ExitCode, output.ToArray(), await error);
    }
}

internal sealed record Outcome(int ExitCode, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);
}
