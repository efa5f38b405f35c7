namespace Workbench.Engine.Tests.Connections;

public sealed class SocketStreamTests
{
    public static TheoryData<bool> Modes => [true, false];

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task Reading_ahead_loses_and_reorders_nothing(bool blocking)
    {
        using var pair = new SocketPair(blocking);
        pair.Ours.Transport.ReadsAhead = true;
        var (data, received) = (new byte[2_000_000], new MemoryStream());
        new Random(1).NextBytes(data);
        var writing = Task.Run(() =>
        {
            pair.Theirs.Write(data);
            pair.Theirs.Close();
        });

        await pair.Ours.Stream.CopyToAsync(received, 5000);

        await writing;
        Assert.True(data.AsSpan().SequenceEqual(received.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_stalled_read_or_write_ends_on_cancellation(bool blocking)
    {
        using SocketPair reading = new(blocking), writing = new(blocking);
        using CancellationTokenSource stopRead = new(30), stopWrite = new(100);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            async () => await reading.Ours.Stream.ReadExactlyAsync(new byte[1], stopRead.Token));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            async () => await writing.Ours.Stream.WriteAsync(new byte[64 << 20], stopWrite.Token));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task Waiting_takes_no_data_and_does_no_harm(bool blocking)
    {
        using var pair = new SocketPair(blocking);

        Assert.False(await pair.Ours.WaitReadableAsync(TimeSpan.FromMilliseconds(10), default));
        pair.Theirs.WriteByte(7);

        Assert.True(await pair.Ours.WaitReadableAsync(TimeSpan.FromMinutes(1), default));
        Assert.Equal(7, pair.Ours.Stream.ReadByte());
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_reset_is_reported_in_the_words_of_curl(bool blocking)
    {
        using var pair = new SocketPair(blocking);
        pair.Theirs.Socket.Close(timeout: 0);

        var error = await Assert.ThrowsAsync<IOException>(async () => await pair.Ours.Stream.ReadExactlyAsync(new byte[1]));

        Assert.Equal("Recv failure: Connection reset by peer", error.Message);
    }
}
