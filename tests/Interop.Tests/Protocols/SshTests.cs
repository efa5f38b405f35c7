using Workbench.Interop.Tests.Protocols.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class SshTests(OpenSsh server) : IClassFixture<OpenSsh>
{
    private const string Alice = "-u alice:secret ";

    [SkippableTheory]
    [InlineData(0, "{sftp}/~/a.txt", OpenSsh.Text)]
    [InlineData(0, "--compressed-ssh {sftp}{home}/big.bin", "\x01\x02\x03")]
    [InlineData(0, "{sftp}/~/list/dir/../", "link -> dir/b.txt")]
    [InlineData(0, "-l {sftp}/~/list/", "dir\n")]
    [InlineData(0, "-r 2-5 {sftp}/~/a.txt", "llo\n")]
    [InlineData(0, "-C 19 -Q pwd -D - {sftp}/~/a.txt", "is current directory.\n789\n")]
    [InlineData(0, "--hostpubsha256 {sha256} {scp}/~/it%27s%20here.txt", "quoted")]
    [InlineData(0, "{scp}{home}/big.bin", "\x01\x02\x03")]
    [InlineData(9, "{sftp}/~/closed.txt", "")]
    [InlineData(21, "-Q 'rm {home}/missing' {sftp}/~/a.txt", "")]
    [InlineData(25, "-T up.txt {scp}/~/missing/x", "")]
    [InlineData(36, "-C 99 {sftp}/~/a.txt", "")]
    [InlineData(60, "--hostpubsha256 AAAA {sftp}/~/a.txt", "")]
    [InlineData(67, "-u alice:wrong {sftp}/~/a.txt", "")]
    [InlineData(67, "-u alice:wrong {scp}/~/a.txt", "")]
    [InlineData(78, "{sftp}/~/missing", "")]
    [InlineData(78, "{scp}/~/missing", "")]
    public async Task Output_and_exit_code_are_curls(int exitCode, string command, string expected)
    {
        var comparison = await server.CompareAsync(Alice + command) with
        {
            Before = (home, _) => home.Write(".ssh/known_hosts", server.KnownHost("ec")),
            Varying = @"(?m)^d.* \.\.$",
        };

        Assert.Contains(expected, await comparison.AgreeAsync(exitCode));
    }

    [SkippableTheory]
    [InlineData("--key {user}")]
    [InlineData("--key {locked} --pass phrase")]
    public async Task A_private_key_signs_in(string key) =>
        Assert.Equal(OpenSsh.Text, await server.AgreeAsync(0, $"-k -u alice: {key} {{sftp}}/~/a.txt"));

    [SkippableTheory]
    [InlineData(0, "ed")]
    [InlineData(60, "user")]
    public async Task Known_hosts_decides_whichever_type_of_key_it_holds(int exitCode, string key)
    {
        var comparison = await server.CompareAsync(Alice + "{sftp}/~/a.txt") with
        {
            Before = (home, _) => home.Write(".ssh/known_hosts", server.KnownHost(key)),
        };

        Assert.Equal(exitCode == 0 ? OpenSsh.Text : "", await comparison.AgreeAsync(exitCode));
    }

    [SkippableFact]
    public async Task Without_known_hosts_the_server_is_refused_and_the_way_out_is_named()
    {
        var outcome = await server.RunAsync(Alice + "{sftp}/~/a.txt");

        Assert.Equal(60, outcome.ExitCode);
        Assert.Contains($"--hostpubsha256 {server.Words["sha256"]}", outcome.Error);
    }

    [SkippableTheory]
    [InlineData("-T up.txt -C - {sftp}/~/{me}", "{me}", CurlComparison.Upload)]
    [InlineData("-T - -a {sftp}/~/{me}", "{me}", "Subject: " + CurlComparison.Upload)]
    [InlineData("-T up.txt --ftp-create-dirs --create-file-mode 0600 {sftp}/~/{me}.d/e/",
        "{me}.d/e/up.txt", CurlComparison.Upload)]
    [InlineData("-T up.txt --create-file-mode 0640 {scp}/~/{me}.new", "{me}.new", CurlComparison.Upload)]
    [InlineData("-Q 'ln {me} {me}.link' -Q 'rm {me}.link' -Q '*rmdir none' -I {sftp}/~/a.txt", "{me}", "Subject: ")]
    [InlineData("-T up.txt -Q 'mkdir {me}.d' -Q '-rename {me}.t \"{me}.d/a b\"' -Q '-chmod 400 \"{me}.d/a b\"' {sftp}/~/{me}.t",
        "{me}.d/a b", CurlComparison.Upload)]
    public async Task Uploads_and_quote_commands_leave_the_file_that_curls_do(string command, string path, string content)
    {
        var comparison = await server.CompareAsync("-k " + Alice + command) with
        {
            Before = (_, me) => server.Place($"home/{me}", "Subject: "),
            Effect = (_, me) => $"home/{path.Replace("{me}", me)}" is var name
                ? $"{server.Read(name)}|{File.GetUnixFileMode(server.Folder.PathOf(name))}"
                : "",
        };

        Assert.StartsWith(content + "|", await comparison.AgreeAsync(0));
    }

    [SkippableTheory]
    [InlineData("sftp")]
    [InlineData("scp")]
    public async Task A_large_upload_arrives_whole_across_new_key_exchanges(string scheme)
    {
        var outcome = await server.RunAsync($"-k {Alice} -T {{home}}/big.bin {{{scheme}}}/~/{scheme}.bin");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal(
            File.ReadAllBytes(server.Folder.PathOf("home/big.bin")),
            File.ReadAllBytes(server.Folder.PathOf($"home/{scheme}.bin")));
    }

    [SkippableTheory]
    [InlineData(28, "-m 3 --limit-rate 1k -o /dev/null {scp}")]
    [InlineData(23, "-o /dev/full {sftp}")]
    public async Task A_download_that_we_give_up_ends_while_the_server_is_still_sending(int exitCode, string command) =>
        Assert.Equal(exitCode, (await server.RunAsync($"-k {Alice} {command}/~/big.bin")).ExitCode);

    [SkippableFact]
    public async Task The_modification_time_can_be_set_and_is_kept_by_a_download()
    {
        var comparison = await server.CompareAsync(
            "-k " + Alice + "-T up.txt -Q '-mtime \"2 Jan 2020 03:04:05\" {me}' {sftp}/~/{me} "
            + "--next -k " + Alice + "-R -o got {sftp}/~/{me}") with
        {
            Effect = (home, _) => $"{File.GetLastWriteTimeUtc(home.PathOf("got")):s}",
        };

        Assert.Equal("2020-01-02T03:04:05", await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task The_timeline_has_each_step_and_no_password()
    {
        var command = CurlComparison.Split(await server.ExpandAsync("trace --json -k " + Alice + "{sftp}/~/a.txt"));

        var outcome = await Executable.Workbench.RunAsync(command);

        Assert.Matches("(?s)CONNECT.*HANDSHAKE.*OpenSSH.*LOGIN.*password accepted.*GET", outcome.Output);
        Assert.DoesNotContain("secret", outcome.Output);
    }
}
