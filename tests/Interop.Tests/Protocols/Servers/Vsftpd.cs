using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>vsftpd with explicit and with implicit TLS. Its one user, ftp, has the password "secret".</summary>
public sealed class Vsftpd : RealServer
{
    public const string Text = "hello\nworld 0123456789\n";

    protected override async Task StartAsync()
    {
        Folder.Write("root/a.txt", Text);
        Folder.Write("root/dir/b c.txt", "in a folder\n");
        Folder.Write("root/dir/sub/deep.txt", "deep\n");
        Folder.Write("root/big.bin", [.. Enumerable.Range(0, 3_000_000).Select(index => (byte)(index % 251))]);
        var (certificate, key) = WriteCertificates();
        foreach (var scheme in new[] { "ftp", "ftps" })
        {
            var port = Daemon.FreePort();
            Words[scheme] = $"{scheme}://ftp:secret@127.0.0.1:{port}";
            Words[scheme + "port"] = $"{port}";
            await LaunchAsync("vsftpd", "vsftpd", port, Folder.Write($"{scheme}.conf", $"""
                listen=YES
                listen_address=127.0.0.1
                listen_port={port}
                run_as_launching_user=YES
                seccomp_sandbox=NO
                isolate=NO
                isolate_network=NO
                anonymous_enable=YES
                anon_root={Folder.PathOf("root")}
                secure_email_list_enable=YES
                email_password_file={Folder.Write("passwords", "secret\n")}
                delay_failed_login=0
                write_enable=YES
                anon_upload_enable=YES
                anon_mkdir_write_enable=YES
                anon_other_write_enable=YES
                anon_world_readable_only=NO
                ascii_download_enable=YES
                ssl_enable=YES
                allow_anon_ssl=YES
                require_ssl_reuse=YES
                strict_ssl_read_eof=YES
                implicit_ssl={(scheme == "ftps" ? "YES" : "NO")}
                rsa_cert_file={certificate}
                rsa_private_key_file={key}

                """));
        }

        Words["root"] = Folder.PathOf("root");
    }
}
