using Workbench.Interop.Tests.Protocols.Servers;
using Workbench.Interop.Tests.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class TftpTests(Tftpd server) : IClassFixture<Tftpd>
{
    [SkippableTheory]
    [InlineData(0, "{tftp}/a.txt", 6)]
    [InlineData(0, "--tftp-no-options {tftp}/even.txt", 1024)]
    [InlineData(0, "--tftp-no-options {tftp}/empty.txt", 0)]
    [InlineData(0, "--tftp-blksize 1400 {tftp}/long.bin", 530_000)]
    [InlineData(68, "{tftp}/missing.txt", 0)]
    [InlineData(71, "-T up.txt {tftp}/a.txt", 0)]
    public async Task Output_and_exit_code_are_curls(int exitCode, string command, int length) =>
        Assert.Equal(length, (await server.AgreeAsync(exitCode, command)).Length);

    [SkippableTheory]
    [InlineData("-T up.txt")]
    [InlineData("-T - --tftp-no-options")]
    [InlineData("-T up.txt --tftp-blksize 8")]
    public async Task An_upload_leaves_the_file_that_curls_does(string options)
    {
        var comparison = await server.CompareAsync(options + " {tftp}/{me}") with { Effect = (_, me) => WrittenFile(me) };

        Assert.Equal(CurlComparison.Upload, await comparison.AgreeAsync(0));
    }

    /// <summary>The server acknowledges the last block before it writes it.</summary>
    private string WrittenFile(string name)
    {
        SpinWait.SpinUntil(() => server.Read(name).Length >= CurlComparison.Upload.Length, TimeSpan.FromSeconds(30));
        return server.Read(name);
    }
}
