using Workbench.Interop.Tests.Protocols.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class DictTests(Dictd server) : IClassFixture<Dictd>
{
    [SkippableTheory]
    [InlineData("{dict}/d:car%20park", "a place for them")]
    [InlineData("{dict}/m:ca:words:prefix", "words \"cat\"")]
    [InlineData("{dict}/d:missing:words", "552 no match")]
    [InlineData("{dict}/show:db", "110 1 databases")]
    public async Task Output_is_curls(string command, string expected)
    {
        var comparison = await server.CompareAsync(command) with { Varying = @"<[^>]*@[^>]*>|\[d/m/c[^\]]*\]" };

        Assert.Contains(expected, await comparison.AgreeAsync(0));
    }
}
