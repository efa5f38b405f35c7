using Workbench.App.Tui.Timeline;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Tui;

/// <summary>
/// Sends the draft off the screen's thread, and keeps the last transfer of each recent request for coming back to.
/// </summary>
internal sealed class Sending : IDisposable
{
    private const int MostKept = 12;

    /// <summary>How long a send may take to end once the screen has closed. Keys typed ahead can quit before it began.</summary>
    private static readonly TimeSpan LastChance = TimeSpan.FromMilliseconds(250);


    private readonly Shell _shell;
    private readonly List<Sent> _sent = [];

    public Sending(Shell shell)
    {
        _shell = shell;
        shell.Drafts.Switched += () => shell.ShowTransfer(Last?.Live, owned: false);
    }

    /// <summary>Whether the draft pauses before each follow-up. Changing it also reaches the transfer on show.</summary>
    public bool Stepping
    {
        get => _shell.Draft.Saved.Stepping;
        set
        {
            _shell.Draft.Change(_shell.Draft.Saved with { Stepping = value });
            _shell.Transfer?.Stepping = value;
        }
    }

    /// <summary>How the draft's last send ended.</summary>
    public SendResult? LastResult => Last?.Result;

    private Sent? Last => _sent.Find(sent => sent.Draft == _shell.Draft || (sent.Draft.Id is { } id && id == _shell.Draft.Id));

    public static IReadOnlyList<CheckLine> CheckLines(SendResult result) =>
    [
        .. result.Checks.Select(check => new CheckLine(check.Passed, check.ToString())),
        .. result.Captures.Select(capture => new CheckLine(capture.Value is not null, capture.ToString())),
    ];

    /// <summary>A send that is still running for this draft is cancelled.</summary>
    public void Send()
    {
        var draft = _shell.Draft;
        var secrets = Expansion.AllSecrets(_shell.Environments.Scope);
        var live = new LiveTransfer(draft.Effective.Request) { Stepping = Stepping, SecretValues = [.. secrets] };
        Start(live, new PlannedRequest(draft.Saved, draft.Folders, draft.Id));
    }

    /// <summary>Sends a request that carries on from the transfer on show. It is complete, so it inherits nothing.</summary>
    public void Continue(LiveTransfer next, Request template) =>
        Start(next, new PlannedRequest(new SavedRequest(_shell.Draft.Item.Name, template)));

    public void Dispose()
    {
        _ = Task.WaitAny([Task.WhenAll(_sent.Select(sent => sent.Work))], LastChance);
        foreach (var sent in _sent)
        {
            if (sent is { Result: null, Work: { IsCompletedSuccessfully: true, Result: { Unset.Count: 0 } result } })
            {
                _shell.Guard(() => _shell.Store.History.Add(result, sent.Environment?.Name));
            }

            sent.Live.Dispose();
        }
    }

    private void Start(LiveTransfer live, PlannedRequest planned)
    {
        var environment = _shell.Environments.Current;
        var sender = _shell.Environments.SenderFor(environment);
        Drop(Last ?? (_sent.Count < MostKept ? null : _sent[0]));
        var sent = new Sent(_shell.Draft, live, environment, Task.Run(() => SendAsync(live, planned, sender, environment?.Id)));
        _sent.Add(sent);
        _shell.ShowTransfer(live, owned: false);

        // A fault in the program is rethrown on the screen's thread, which reports it. Otherwise the send would just hang.
        _ = sent.Work.ContinueWith(
            work => _shell.Post(() => Finish(sent, work.GetAwaiter().GetResult())), TaskScheduler.Default);
    }

    private async Task<SendResult> SendAsync(LiveTransfer live, PlannedRequest planned, Sender sender, long? environmentId)
    {
        var before = LoadJar(environmentId);
        var jar = new CookieJar(before);
        var result = await sender.SendAsync(planned, live.Options with { Cookies = jar }, live.Token);

        // Stored first, because the next send may start as soon as this one is seen to end.
        Keep(() => _shell.Store.Environments.UpdateJar(environmentId, before, jar.Snapshot()));
        return result;
    }

    private void Finish(Sent sent, SendResult result)
    {
        var (live, environment) = (sent.Live, sent.Environment);
        sent.Result = result;
        (live.SecretValues, live.Checks) = ([.. result.SecretValues.Union(live.SecretValues)], CheckLines(result));
        if (result.Unset.Count > 0)
        {
            live.Fail(UnsetMessage(result, environment));
            return;
        }

        live.Finish(result.Transfer, result.First.Request);
        if (_sent.Contains(sent))
        {
            _shell.Queue.Later(() => _shell.Store.History.Add(result, environment?.Name), _ => _shell.Library.ReloadHistory());
        }
    }

    private string UnsetMessage(SendResult result, StoredEnvironment? environment)
    {
        var message = result.Transfer.Error!.Message;
        if (message.IndexOf(" or pass --var", StringComparison.Ordinal) is >= 0 and var advice)
        {
            var action = environment is null ? "choose" : "edit";
            return $"{message[..advice]}: {_shell.Commands.KeyOf("environment.pick")} lets you {action} one.";
        }

        return message;
    }

    private IReadOnlyList<Cookie> LoadJar(long? environmentId)
    {
        IReadOnlyList<Cookie> cookies = [];
        Keep(() => cookies = _shell.Store.Environments.LoadJar(environmentId));
        return cookies;
    }

    /// <summary>A store that cannot be used does not stop a send.</summary>
    private void Keep(Action work)
    {
        try
        {
            work();
        }
        catch (StoreException failure)
        {
            _shell.Post(() => _shell.Warn($"The cookie jar was left out: {failure.Message}"));
        }
    }

    /// <summary>The bytes are freed behind the queue, where history may still be reading them.</summary>
    private void Drop(Sent? sent)
    {
        if (sent is not null)
        {
            _sent.Remove(sent);
            sent.Live.Cancel();
            _shell.Queue.Later(() => sent.Live, live => live.Dispose());
        }
    }

    private sealed class Sent(Draft draft, LiveTransfer live, StoredEnvironment? environment, Task<SendResult> work)
    {
        public Draft Draft => draft;
        public LiveTransfer Live => live;
        public StoredEnvironment? Environment => environment;
        public Task<SendResult> Work => work;

        /// <summary>Null until the screen has taken it in.</summary>
        public SendResult? Result { get; set; }
    }
}
