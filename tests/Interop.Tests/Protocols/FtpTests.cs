using Workbench.Interop.Tests.Protocols.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class FtpTests(Vsftpd server) : IClassFixture<Vsftpd>
{
    private const string Ports = @"(?<=\|)\d+(?=\|\W*\n)|(?<=127,0,0,1),\d+,\d+";

    [SkippableTheory]
    [InlineData(0, "-D - -w '%{response_code} %{ftp_entry_path} %{size_download} %{remote_port}' {ftp}/dir/b%20c.txt",
        "in a folder")]
    [InlineData(0, "-i {ftp}/dir/", "b c.txt")]
    [InlineData(0, "-l --disable-epsv --ftp-method nocwd {ftp}/dir/", "dir/sub")]
    [InlineData(0, "--ftp-method singlecwd {ftp}/{root}/dir/sub/deep.txt", "deep")]
    [InlineData(0, "-X 'NLST sub' {ftp}/dir/", "sub/deep.txt")]
    [InlineData(0, "-I {ftp}/a.txt", "Content-Length: 23")]
    [InlineData(0, "{ftp}/a.txt;type=A", Vsftpd.Text)]
    [InlineData(0, "-r 1000000-1000009 {ftp}/big.bin", "REST 1000000")]
    [InlineData(0, "-r -4 {ftp}/a.txt", "789\n")]
    [InlineData(0, "-C 23 {ftp}/a.txt", "SIZE")]
    [InlineData(0, "-z 'Jan 1 2099' {ftp}/a.txt", "MDTM")]
    [InlineData(0, "-P - {ftp}/a.txt", Vsftpd.Text)]
    [InlineData(0, "-P 127.0.0.1 --disable-eprt -l {ftp}/dir/", "PORT")]
    [InlineData(0, "-Q NOOP -Q +SYST -Q '-*NOSUCH' {ftp}/a.txt", "NOSUCH")]
    [InlineData(0, "{ca} --ssl-reqd {ftp}/big.bin", "PROT P")]
    [InlineData(0, "{ca} --ftp-ssl-control {ftp}/a.txt", "PROT C")]
    [InlineData(0, "{ca} {ftps}/dir/", "b c.txt")]
    [InlineData(9, "{ftp}/nowhere/a.txt", "CWD nowhere")]
    [InlineData(19, "-X NOSUCH {ftp}/", "NOSUCH")]
    [InlineData(21, "-Q NOSUCH {ftp}/a.txt", "NOSUCH")]
    [InlineData(25, "-T up.txt {ftp}/dir", "STOR dir")]
    [InlineData(36, "-C 99 {ftp}/a.txt", "SIZE")]
    [InlineData(60, "--ssl-reqd {ftp}/a.txt", "AUTH")]
    [InlineData(63, "--max-filesize 3 {ftp}/a.txt", "SIZE")]
    [InlineData(67, "ftp://127.0.0.1:{ftpport}/a.txt", "USER anonymous")]
    [InlineData(78, "{ftp}/missing.txt", "SIZE missing.txt")]
    [InlineData(84, "--ftp-pret {ftp}/a.txt", "PRET")]
    public async Task Output_exit_code_and_commands_are_curls(int exitCode, string command, string expected)
    {
        var comparison = await server.CompareAsync(command) with { ComparesCommands = true, Varying = $@"{Ports}|\|\|\|\d+" };

        Assert.Contains(expected, await comparison.AgreeAsync(exitCode));
    }

    [SkippableTheory]
    [InlineData("-T up.txt {ftp}/{me}", "{me}", CurlComparison.Upload)]
    [InlineData("-T - -a {ftp}/{me}", "{me}", "Subject: " + CurlComparison.Upload)]
    [InlineData("-T up.txt -C - {ftp}/{me}", "{me}", CurlComparison.Upload)]
    [InlineData("-T up.txt --ftp-create-dirs {ftp}/{me}.d/new/", "{me}.d/new/up.txt", CurlComparison.Upload)]
    [InlineData("-T up.txt {ca} {ftps}/{me}", "{me}", CurlComparison.Upload)]
    [InlineData("-T up.txt -P - -Q '-RNFR {me}' -Q '-RNTO {me}.done' {ftp}/{me}", "{me}.done", CurlComparison.Upload)]
    public async Task An_upload_leaves_the_file_that_curls_does(string command, string path, string content)
    {
        var comparison = await server.CompareAsync(command) with
        {
            Before = (_, me) => server.Place($"root/{me}", "Subject: "),
            Effect = (_, me) => server.Read($"root/{path.Replace("{me}", me)}"),
            ComparesCommands = true,
            Varying = Ports,
        };

        Assert.StartsWith(content + "> USER", await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task Active_mode_works_over_TLS_where_the_installed_curl_stalls()
    {
        var outcome = await server.RunAsync("{ca} -P - {ftps}/a.txt");

        Assert.Equal(("", Vsftpd.Text), (outcome.Error, outcome.Output));
    }

    [SkippableFact]
    public async Task A_download_resumes_after_the_bytes_on_disk()
    {
        var comparison = await server.CompareAsync("-C - -o part {ftp}/a.txt") with
        {
            Before = (home, _) => home.Write("part", "HELLO"),
            Effect = (home, _) => File.ReadAllText(home.PathOf("part")),
        };

        Assert.Equal("HELLO" + Vsftpd.Text[5..], await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task An_HTTP_redirect_leads_here_and_netrc_signs_in()
    {
        using var web = new ScriptedServer(Reply.Redirect(302, await server.ExpandAsync("ftp://localhost:{ftpport}/a.txt")));
        var comparison = new CurlComparison($"-4 -n -L -w %{{num_redirects}} {web.Url}")
        {
            Before = (home, _) => home.Write(".netrc", "machine localhost login ftp password secret\n"),
        };

        Assert.Equal(Vsftpd.Text + "1", await comparison.AgreeAsync(0));
    }

    [SkippableFact]
    public async Task Both_connections_go_through_a_SOCKS_proxy()
    {
        var port = Daemon.FreePort();
        var microsocks = Daemon.Require("microsocks", "microsocks");
        using var proxy = await Daemon.StartAsync(microsocks, port, "-i", "127.0.0.1", "-p", $"{port}");

        Assert.Equal(Vsftpd.Text, await server.AgreeAsync(0, $"--socks5 127.0.0.1:{port} {{ca}} --ssl-reqd {{ftp}}/a.txt"));
    }
}
