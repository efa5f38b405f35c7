using Workbench.App.Tui.Timeline;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tui;

/// <summary>Sends the draft off the screen's thread, and keeps the last transfer of each recent request for coming back to.</summary>
internal sealed class Sending : IDisposable
{
    private const int MostKept = 12;

    private readonly Shell _shell;
    private readonly List<Sent> _sent = [];

    public Sending(Shell shell)
    {
        _shell = shell;
        shell.Drafts.Switched += () => shell.ShowTransfer(Last?.Live, owned: false);
    }

    public bool Stepping
    {
        get;
        set
        {
            field = value;
            _sent.ForEach(sent => sent.Live.Stepping = value);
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
        var (draft, environment) = (_shell.Draft, _shell.Environments.Current);
        var live = new LiveTransfer(draft.Effective.Request) { Stepping = Stepping, SecretValues = KnownSecrets() };
        var (planned, sender) = (new PlannedRequest(draft.Saved, draft.Folders, draft.Id), _shell.Environments.SenderFor(environment));
        Drop(Last ?? (_sent.Count < MostKept ? null : _sent[0]));
        var sent = new Sent(draft, live);
        _sent.Add(sent);
        _shell.ShowTransfer(live, owned: false);
        _ = Task.Run(() => SendAsync(sent, planned, sender, environment))
            .ContinueWith(task => _shell.Post(task.GetAwaiter().GetResult), CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
    }

    /// <summary>Makes a transfer that carries on from the one on show the draft's last.</summary>
    public void Continue(LiveTransfer next)
    {
        Drop(Last);
        _sent.Add(new Sent(_shell.Draft, next));
        _shell.ShowTransfer(next, owned: false);
    }

    public void Dispose() => _sent.ForEach(sent => sent.Live.Dispose());

    private async Task SendAsync(Sent sent, PlannedRequest planned, Sender sender, StoredEnvironment? environment)
    {
        var (store, live) = (_shell.Store, sent.Live);
        var before = LoadJar(environment?.Id);
        var jar = new CookieJar(before);
        var result = await sender.SendAsync(planned, live.Options with { Cookies = jar }, live.Token);

        // Stored first, because the next send may start as soon as this one is seen to end.
        Keep(() => store.Environments.UpdateJar(environment?.Id, before, jar.Snapshot()));
        _shell.Post(() =>
        {
            (sent.Result, live.SecretValues, live.Checks) = (result, [.. result.SecretValues], CheckLines(result));
            if (result.Unset.Count > 0)
            {
                live.Fail(UnsetMessage(result, environment));
                return;
            }

            live.Finish(result.Transfer, result.First.Request);
            if (_sent.Contains(sent))
            {
                _shell.Queue.Later(() => store.History.Add(result, environment?.Name), _ => _shell.Library.ReloadHistory());
            }
        });
    }

    private string UnsetMessage(SendResult result, StoredEnvironment? environment)
    {
        var message = result.Transfer.Error!.Message;
        if (message.IndexOf(" or pass --var", StringComparison.Ordinal) is >= 0 and var advice && _shell.Commands.Contains("environment.pick"))
        {
            var action = environment is null ? "choose" : "edit";
            return $"{message[..advice]}: {_shell.Commands.KeyOf("environment.pick")} lets you {action} one.";
        }

        return message;
    }

    private string[] KnownSecrets() => [.. Expansion.AllSecrets(_shell.Environments.Scope)];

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

    private sealed class Sent(Draft draft, LiveTransfer live)
    {
        public Draft Draft => draft;
        public LiveTransfer Live => live;
        public SendResult? Result { get; set; }
    }
}
