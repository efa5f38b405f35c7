using Workbench.Engine.Replay;
using Workbench.Engine.Replay.OAuth;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Replaying;

/// <summary>A sender that sees no proxy, .env file or variable of the machine that the tests run on.</summary>
public abstract class SendingTest : IDisposable
{
    private protected SendingTest(TimeProvider? time = null)
    {
        Session = new() { GetVariable = Process.GetValueOrDefault, Time = time ?? TimeProvider.System };
        Sender = new(Session)
        {
            ProcessVariables = new(Session.GetVariable, Folder.PathOf(".env")),
            ShowDeviceCode = Prompts.Add,
        };
    }

    private protected Dictionary<string, string> Process { get; } = [];
    private protected List<DevicePrompt> Prompts { get; } = [];
    private protected TempFolder Folder { get; } = new();
    private protected TransferSession Session { get; }
    private protected Sender Sender { get; }

    public void Dispose()
    {
        Session.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static SavedRequest Get(string url, string name = "r") =>
        new(name, new() { Url = url, Redirects = new() { Follow = true } });

    private protected void Define(params Variable[] variables) => Sender.Environment = new("local", [.. variables]);

    private protected Task<SendResult> SendAsync(Request request) => SendAsync(new SavedRequest("r", request));

    private protected Task<SendResult> SendAsync(SavedRequest saved, params Folder[] folders) =>
        Sender.SendAsync(new(saved, [.. folders]));
}
