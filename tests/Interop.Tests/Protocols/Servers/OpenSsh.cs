using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>sshd with two host keys. alice, whose password is "secret", exists only in nss_wrapper's files.</summary>
public sealed class OpenSsh : RealServer
{
    public const string Text = "hello\nworld 0123456789\n";

    internal string KnownHost(string key) => $"[127.0.0.1]:{Words["port"]} {Read(key + ".pub")}";

    protected override async Task StartAsync()
    {
        var (sshd, port) = (Daemon.Require("sshd", "openssh-server").Path, Daemon.FreePort());
        Skip.IfNot(
            Directory.EnumerateDirectories("/usr/lib").Any(folder => File.Exists($"{folder}/libnss_wrapper.so")),
            "nss_wrapper is not installed (Debian package libnss-wrapper)");
        Folder.Write("home/a.txt", Text);
        Folder.Write("home/it's here.txt", "quoted\n");
        Folder.Write("home/list/dir/b.txt", "b\n");
        Folder.Write("home/big.bin", [.. Enumerable.Range(0, 12_000_000).Select(index => (byte)(index % 251))]);
        File.CreateSymbolicLink(Folder.PathOf("home/list/link"), "dir/b.txt");
        File.SetUnixFileMode(Folder.Write("home/closed.txt", "x"), UnixFileMode.None);
        foreach (var name in new[] { "ed", "ec", "user", "locked" })
        {
            var (type, phrase) = (name is "ec" or "user" ? "ecdsa" : "ed25519", name == "locked" ? "phrase" : "");
            Words[name] = Folder.PathOf(name);
            await RunToolAsync("ssh-keygen", "openssh-client", "-q", "-t", type, "-a", "1", "-N", phrase, "-f", Words[name]);
        }

        var (user, group) = (await AccountAsync("-u"), await AccountAsync("-g"));
        var hash = await RunToolAsync("openssl", "openssl", "passwd", "-6", "secret");
        var settings = Folder.Write("sshd.conf", $"""
            ListenAddress 127.0.0.1:{port}
            HostKey {Words["ed"]}
            HostKey {Words["ec"]}
            AuthorizedKeysFile {Folder.Write("authorized", Read("user.pub") + Read("locked.pub"))}
            StrictModes no
            PidFile none
            UsePAM no
            MaxStartups 100
            RekeyLimit 4M
            Subsystem sftp internal-sftp
            """);
        await LaunchAsync(
            "env", "coreutils", port, "LD_PRELOAD=libnss_wrapper.so",
            $"NSS_WRAPPER_PASSWD={Folder.Write("passwd", $"alice:{hash}:{user}:{group}::{Folder.PathOf("home")}:/bin/sh\n")}",
            $"NSS_WRAPPER_GROUP={Folder.Write("group", $"alice:x:{group}:\n")}",
            sshd, "-D", "-e", "-f", settings);

        var key = Convert.FromBase64String(Read("ec.pub").Split(' ')[1]);
        (Words["port"], Words["home"]) = ($"{port}", Folder.PathOf("home"));
        (Words["sftp"], Words["scp"]) = ($"sftp://127.0.0.1:{port}", $"scp://127.0.0.1:{port}");
        Words["sha256"] = Convert.ToBase64String(System.Security.Cryptography.SHA256.HashData(key));
    }
}
