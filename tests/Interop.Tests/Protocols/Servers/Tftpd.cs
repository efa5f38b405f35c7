using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>tftpd-hpa. Unlike the other servers it must start as root, which it gives up by itself.</summary>
public sealed class Tftpd : RealServer
{
    protected override async Task StartAsync()
    {
        var (program, port) = (Daemon.Require("in.tftpd", "tftpd-hpa"), Daemon.FreePort());
        Skip.IfNot(Environment.IsPrivilegedProcess, "in.tftpd only starts as root");
        Folder.Write("a.txt", "hello\n");
        Folder.Write("empty.txt", "");
        Folder.Write("even.txt", new string('x', 1024));
        Folder.Write("long.bin", [.. Enumerable.Range(0, 530_000).Select(index => (byte)(index % 251))]);
        Daemon.Share(Folder);
        Own(await Daemon.StartAsync(program, port, "-L", "-c", "-a", $"127.0.0.1:{port}", "-u", "nobody", "-s", Folder.Path));
        Words["tftp"] = $"tftp://127.0.0.1:{port}";
    }
}
