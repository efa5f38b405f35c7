using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Xunit;

namespace Workbench.Support;

/// <summary>
/// A real server, run in the foreground on loopback. Call it from a <c>SkippableFact</c>, or from a <c>Lazy</c> that such tests
/// await: a program that is not installed skips the test.
/// </summary>
internal sealed class Daemon : IDisposable
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(90);

    /// <summary>Below the ephemeral range, so that no client socket can take a port before its server does.</summary>
    private static readonly (int First, int Count) Ports = (10_000, 20_000);

    private static int _lastPort = Random.Shared.Next(Ports.Count);

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();

    private Daemon(Process process)
    {
        _process = process;
        process.OutputDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>What it has written to its standard output and error.</summary>
    public string Log => string.Join('\n', _log);

    /// <summary>A program by name or full path. Skips the test, naming the Debian package, when it is absent.</summary>
    public static Executable Require(string program, string package)
    {
        var found = Path.IsPathRooted(program)
            ? (File.Exists(program) ? new Executable(program) : null)
            : Executable.Find(program);
        Skip.If(found is null, $"{program} is not installed (Debian package {package})");
        return found;
    }

    /// <summary>A port that is free, and that this process has not handed out before.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Ports.First + (Interlocked.Increment(ref _lastPort) % Ports.Count);
            try
            {
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // Taken; try the next.
            }
        }
    }

    /// <summary>Lets a server that drops to another user read and write the folder.</summary>
    public static void Share(TempFolder folder) => File.SetUnixFileMode(folder.Path, (UnixFileMode)0b111_111_111);

    /// <summary>Starts the program and waits until something listens on the port, by TCP or UDP.</summary>
    public static async Task<Daemon> StartAsync(Executable program, int port, params IEnumerable<string> arguments)
    {
        var daemon = new Daemon(program.Start(arguments));
        var clock = Stopwatch.StartNew();
        while (!IsListening(port))
        {
            if (daemon._process.HasExited || clock.Elapsed > StartLimit)
            {
                daemon.Dispose();
                throw new InvalidOperationException($"{program.Path} did not open port {port}:\n{daemon.Log}");
            }

            await Task.Delay(25);
        }

        return daemon;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);

        // Without a limit this also waits for the pipes, which a helper that left the tree could hold open.
        _process.WaitForExitAsync().Wait(TimeSpan.FromSeconds(2));
        _process.Dispose();
    }

    /// <summary>
    /// Asks the kernel, because a trial connection would show in the server's log and count against its limits.
    /// </summary>
    private static bool IsListening(int port)
    {
        var network = IPGlobalProperties.GetIPGlobalProperties();
        return network.GetActiveTcpListeners().Concat(network.GetActiveUdpListeners()).Any(listener => listener.Port == port);
    }
}
