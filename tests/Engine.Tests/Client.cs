using System.Text;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests;

/// <summary>Sends requests, written as curl arguments, in a session that sees only the given environment.</summary>
internal sealed class Client : IDisposable
{
    public Dictionary<string, string> Environment { get; } = [];
    public TimeProvider Time { get; init; } = TimeProvider.System;
    public bool Blocking { get; init; }
    public TransferOptions Options { get; init; } = new();
    public TransferSession Session => field ??= new() { GetVariable = Environment.GetValueOrDefault, Time = Time, Blocking = Blocking };

    public static Request Parse(params string[] arguments) => CurlCommand.Parse(["-g", .. arguments]).Requests.Single();

    /// <summary>One transfer in a session of its own.</summary>
    public static async Task<Sent> SendAsync(params string[] arguments)
    {
        using var client = new Client();
        return await client.RunAsync(arguments);
    }

    public Task<Sent> RunAsync(params string[] arguments) => RunAsync(Parse(arguments));

    public async Task<Sent> RunAsync(Request request, CancellationToken token = default)
    {
        var output = new Output();
        var result = await Session.RunAsync(request, Options with { Observer = output, Capture = true }, token);
        return new(result, output.Body.ToString(), output.Lines.ToString());
    }

    public void Dispose() => Session.Dispose();

    private sealed class Output : TransferObserver
    {
        public StringBuilder Body { get; } = new();
        public StringBuilder Lines { get; } = new();

        public override void OnOutput(Hop hop, ReadOnlySpan<byte> bytes) => Body.Append(Encoding.Latin1.GetString(bytes));

        public override void OnHeaderLine(Hop hop, ReadOnlySpan<byte> line) => Lines.Append(Encoding.Latin1.GetString(line));
    }
}

/// <summary>A finished transfer with what curl would have written, as Latin-1.</summary>
internal sealed record Sent(TransferResult Result, string Body, string HeaderLines)
{
    public ErrorCode Code => Result.Error?.Code ?? ErrorCode.None;
    public IReadOnlyList<Hop> Hops => Result.Hops;

    /// <summary>Such as <c>POST 302, GET 200</c>.</summary>
    public string Chain => string.Join(", ", Hops.Select(hop => $"{hop.Method} {hop.Status}"));
}
