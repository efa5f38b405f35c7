using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>mosquitto, open to anonymous clients and to alice with the password "secret".</summary>
public sealed class Mosquitto : RealServer
{
    protected override async Task StartAsync()
    {
        var (port, passwords) = (Daemon.FreePort(), Folder.PathOf("passwords"));
        await RunToolAsync("mosquitto_passwd", "mosquitto", "-c", "-b", passwords, "alice", "secret");
        var settings = Folder.Write(
            "mosquitto.conf", $"listener {port} 127.0.0.1\nallow_anonymous true\npassword_file {passwords}\n");
        await LaunchAsync("mosquitto", "mosquitto", port, "-c", settings);
        await RunToolAsync(
            "mosquitto_pub", "mosquitto-clients", "-h", "127.0.0.1", "-p", $"{port}", "-q", "1", "-r", "-t", "a/b", "-m", "kept");
        Words["mqtt"] = $"mqtt://127.0.0.1:{port}";
    }
}
