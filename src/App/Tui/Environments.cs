using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;

namespace Workbench.App.Tui;

/// <summary>The chosen environment, and for each environment the sender that remembers its captured values and tokens.</summary>
internal sealed class Environments(Shell shell) : IDisposable
{
    private readonly Lazy<TransferSession> _session = new(() => new() { GetVariable = shell.Terminal.GetVariable });
    private readonly Dictionary<long, Sender> _senders = [];
    private Scope? _scope;

    public IReadOnlyList<StoredEnvironment> All { get; set; } = [];

    /// <summary>The choice is a name, so that "staging" stays chosen from one collection to the next.</summary>
    public string? Name { get; private set; }

    /// <summary>Those that the draft can use: its collection's own, and then the shared ones.</summary>
    public IEnumerable<StoredEnvironment> Available => Usable(CollectionId);

    public StoredEnvironment? Current => For(CollectionId);

    /// <summary>The variables that the draft sees. A folder's draft sees its own as they are being edited.</summary>
    public Scope Scope => _scope ??= SenderFor(Current)
        .ScopeFor(shell.Draft.Item is Folder own ? shell.Draft.Folders.Add(own) : shell.Draft.Folders);

    /// <summary>A draft that is in no collection yet borrows the environments of the one in the sidebar.</summary>
    public long? CollectionId => (shell.Library.Opened?.Collection
        ?? shell.Library.Outline.Collections.FirstOrDefault(
            entry => shell.Draft.Folders is [var root, ..] && root.Name == entry.Name)
        ?? shell.Library.Selected?.Collection)?.Id;

    public void Use(string? name) => (Name, _scope) = (name, null);

    public StoredEnvironment? For(long? collectionId) => Usable(collectionId).FirstOrDefault(stored => stored.Name == Name);

    /// <summary>Drops the scope, which is worked out at most once between two events.</summary>
    public void Refresh() => _scope = null;

    public Sender SenderFor(StoredEnvironment? environment)
    {
        if (!_senders.TryGetValue(environment?.Id ?? 0, out var sender))
        {
            _senders[environment?.Id ?? 0] = sender = new(_session.Value)
            {
                AskPassword = AskPasswordAsync,
                ShowDeviceCode = prompt =>
                    shell.Post(() => shell.Transfer?.Notice = $"Open {prompt.Url} and enter the code {prompt.Code}"),
            };
        }

        sender.Environment = environment?.Set;
        return sender;
    }

    public void Dispose()
    {
        if (_session.IsValueCreated)
        {
            _session.Value.Dispose();
        }
    }

    private IEnumerable<StoredEnvironment> Usable(long? collectionId) => All
        .Where(stored => stored.CollectionId is null || stored.CollectionId == collectionId)
        .OrderBy(stored => stored.CollectionId is null).DistinctBy(stored => stored.Name);

    private async Task<string?> AskPasswordAsync(string prompt, CancellationToken token)
    {
        var answer = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var dialog = new PromptDialog(prompt, password => answer.TrySetResult(password))
        {
            Message = "It is used for this send, and is not kept.",
            Field = new TextField { Paint = TextField.Masked },
            Cancelled = () => answer.TrySetResult(null),
        };
        shell.Post(() => shell.Dialogs.Open(dialog));
        await using var registration = token.Register(() => shell.Post(dialog.Cancel));
        return await answer.Task;
    }
}
