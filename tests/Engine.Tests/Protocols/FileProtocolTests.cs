namespace Workbench.Engine.Tests.Protocols;

public sealed class FileProtocolTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("012345", 0)]
    [InlineData("123", 0, "-r", "1-3")]
    [InlineData("45", 0, "-r", "-2")]
    [InlineData("345", 0, "-C", "3")]
    [InlineData("", 36, "-C", "7")]
    [InlineData("", 0, "-I")]
    [InlineData("", 0, "-z", "1 Jan 2999")]
    public async Task A_file_is_read_whole_or_in_part(string body, int code, params string[] options)
    {
        var sent = await Client.SendAsync([$"file://{_folder.Write("a b", "012345").Replace(" ", "%20")}", .. options]);

        Assert.Equal((body, code), (sent.Body, (int)sent.Code));
    }

    [Fact]
    public async Task A_resumed_upload_adds_what_is_missing()
    {
        var target = _folder.Write("target", "012");

        await Client.SendAsync($"file://{target}", "-T", _folder.Write("source", "012345"), "-C", "-");

        Assert.Equal("012345", File.ReadAllText(target));
    }

    public void Dispose() => _folder.Dispose();
}
