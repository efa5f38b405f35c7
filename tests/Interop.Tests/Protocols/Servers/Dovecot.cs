using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols.Servers;

/// <summary>Dovecot for IMAP, POP3 and SMTP submission. Every user's password is "secret", and alice has one message.</summary>
public sealed class Dovecot : RealServer
{
    public const string Message = "From: a@example.test\r\nSubject: one\r\n\r\nline\r\n.dot\r\nA004 OK not the server\r\n";

    /// <summary>What the submission service relayed, by the first recipient's name, without the header that it adds.</summary>
    internal ConcurrentDictionary<string, string> Delivered { get; } = new();

    internal string Mailbox(string user) => string.Concat(Directory
        .GetFiles(Folder.PathOf($"mail/{user}"), "*", SearchOption.AllDirectories)
        .Where(path => path.Contains("/cur/") || path.Contains("/new/"))
        .Select(File.ReadAllText));

    internal void Deliver(string user)
    {
        Place($"mail/{user}/cur/1.test:2,S", Message);
        foreach (var folder in new[] { "", "/cur" })
        {
            File.SetUnixFileMode(Folder.PathOf($"mail/{user}{folder}"), (UnixFileMode)0b111_111_111);
        }
    }

    protected override async Task StartAsync()
    {
        foreach (var service in new[] { "imap", "pop3", "submission" })
        {
            Daemon.Require($"/usr/lib/dovecot/{service}", $"dovecot-{service}d");
        }

        Deliver("alice");
        var (certificate, key) = WriteCertificates();
        var (user, group) = (await AccountAsync("-un"), await AccountAsync("-gn"));
        var relay = Own(new DialogueServer(RelayAsync));
        string[] schemes = ["imap", "imaps", "pop3", "pop3s", "smtp", "smtps"];
        var ports = schemes.ToDictionary(scheme => scheme, _ => Daemon.FreePort());
        foreach (var (scheme, port) in ports)
        {
            Words[scheme] = $"{scheme}://127.0.0.1:{port}";
        }

        (Words["relay"], Words["imapport"]) = ($"smtp://{relay.Address}", $"{ports["imap"]}");
        await LaunchAsync("dovecot", "dovecot-core", ports["smtps"], "-F", "-c", Folder.Write("dovecot.conf", $$"""
            base_dir = {{Folder.PathOf("run")}}
            state_dir = {{Folder.PathOf("run")}}
            log_path = /dev/stderr
            listen = 127.0.0.1
            hostname = mail.example.test
            protocols = imap pop3 submission
            default_internal_user = {{user}}
            default_internal_group = {{group}}
            default_login_user = {{user}}
            first_valid_uid = 1
            ssl_cert = <{{certificate}}
            ssl_key = <{{key}}
            auth_mechanisms = plain login cram-md5 digest-md5 apop scram-sha-256
            auth_failure_delay = 0
            mail_location = maildir:{{Folder.PathOf("mail")}}/%u
            mail_max_userip_connections = 0
            submission_relay_host = 127.0.0.1
            submission_relay_port = {{relay.Port}}
            passdb {
              driver = static
              args = password={PLAIN}secret nodelay=y
            }
            userdb {
              driver = static
              args = uid={{user}} gid={{group}} home={{Folder.PathOf("mail")}}/%u
            }
            service anvil {
              chroot =
              unix_listener anvil-auth-penalty {
                mode = 0
              }
            }
            {{Listeners("imap", ports["imap"], ports["imaps"])}}
            {{Listeners("pop3", ports["pop3"], ports["pop3s"])}}
            {{Listeners("submission", ports["smtp"], ports["smtps"])}}
            """));
    }

    private static string Listeners(string service, int plain, int secure) => $$"""
        service {{service}}-login {
          chroot =
          inet_listener {{service}} {
            port = {{plain}}
          }
          inet_listener {{service}}s {
            port = {{secure}}
            ssl = yes
          }
        }
        """;

    /// <summary>The mail server behind Dovecot. It takes mail for everyone but "nobody".</summary>
    private async Task RelayAsync(DialogueServer.Peer peer)
    {
        await peer.SayAsync("220 relay\r\n");
        List<string> recipients = [];
        while (await peer.HearLineAsync() is var line and not "QUIT")
        {
            var isRefused = line.Contains("nobody@");
            if (line.StartsWith("RCPT", StringComparison.Ordinal) && !isRefused)
            {
                recipients.Add(line.Split('<', '@')[1]);
            }
            else if (line == "DATA")
            {
                await peer.SayAsync("354 go on\r\n");
                var mail = Regex.Replace(await peer.HearUntilAsync("."), @"\AReceived:.*\n(\t.*\n)*", "");
                Delivered[recipients[0]] = $"to {string.Join(", ", recipients)}\n{mail}";
            }

            await peer.SayAsync(isRefused ? "550 no such user\r\n" : "250-relay\r\n250-SIZE\r\n250-SMTPUTF8\r\n250 8BITMIME\r\n");
        }

        await peer.SayAsync("221 bye\r\n");
    }
}
