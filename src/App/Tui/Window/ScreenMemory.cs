using System.Text.Json.Serialization;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Window;

/// <summary>
/// Keeps the drafts and the state of the screen from one start to the next, in two small files beside the store.
/// </summary>
internal sealed class ScreenMemory(Shell shell, Panes panes)
{
    private const string DraftsName = "drafts";
    private const string StateName = "screen";

    private static readonly TimeSpan AutosaveDelay = TimeSpan.FromSeconds(2);

    private readonly Lock _writing = new();
    private ValueList<KeptDraft> _written;
    private ScreenState _writtenState = new();
    private ValueList<KeptDraft> _seen;
    private (long Taken, long Written) _version;
    private bool _isScheduled;

    /// <summary>Brings back the drafts. With none the form starts empty, so that typing a URL edits nothing saved.</summary>
    public void Restore()
    {
        // Asking first spares the first frame the serializer's set-up when there is nothing to read.
        var stored = shell.Store.State.Has(StateName) ? shell.Store.State.Load(StateName, ScreenJson.Default.ScreenState) : null;
        var state = _writtenState = stored ?? new();
        (panes.Sizes, panes.Sidebar.Tree.Flipped) = (state.Sizes ?? new(), [.. state.Flipped]);
        shell.Environments.Use(state.Environment);
        panes.Sidebar.Reveal(state.SelectedId);
        _seen = _written = [.. Load()];
        var ids = new HashSet<long?>();
        foreach (var kept in _written.Reverse())
        {
            // Two screens may each have left an edit of one request. The second becomes a request of its own.
            var draft = new Draft(kept.Item).Attach(ids.Add(kept.Id) ? kept.Id : null, kept.Revision, kept.Original);
            draft.Folders = [.. kept.Folders.OfType<Folder>()];
            if (kept.IsCurrent && !shell.Draft.IsDirty)
            {
                shell.Drafts.Show(draft);
            }
            else
            {
                shell.Drafts.SetAside(draft);
            }
        }
    }

    /// <summary>Called after every frame. It saves soon after a change, so that even a killed process loses little.</summary>
    public void Watch()
    {
        if (_isScheduled || Drafts() == _seen)
        {
            return;
        }

        _isScheduled = true;
        shell.After(AutosaveDelay, () =>
        {
            var (drafts, version) = (_seen = Drafts(), ++_version.Taken);
            _isScheduled = false;
            shell.Queue.Later(() => Write(drafts, version));
        });
    }

    /// <summary>May be called from a signal's thread while the screen's own is stuck.</summary>
    public void SaveNow()
    {
        Write(Drafts(), ++_version.Taken);
        var state = new ScreenState(
            panes.Sizes, shell.Environments.Name, shell.Library.SelectedId, [.. panes.Sidebar.Tree.Flipped]);
        if (state != _writtenState)
        {
            shell.Store.State.Save(StateName, _writtenState = state, ScreenJson.Default.ScreenState);
        }
    }

    private KeptDraft[] Load() => shell.Store.State.Has(DraftsName)
        ? [.. shell.Store.State.Load(DraftsName, ScreenJson.Default.KeptDraftArray)?.OfType<KeptDraft>() ?? []]
        : [];

    private ValueList<KeptDraft> Drafts() =>
    [
        .. shell.Drafts.Aside.Reverse().Append(shell.Draft).Distinct().Where(draft => draft.IsDirty).Select(draft =>
            new KeptDraft(draft.Item, draft.Original, draft.Id, draft.Revision, [.. draft.Folders], draft == shell.Draft)),
    ];

    /// <summary>Replaces only the drafts that this screen knew of, so that those of another screen survive.</summary>
    private void Write(ValueList<KeptDraft> drafts, long version)
    {
        lock (_writing)
        {
            if (version < _version.Written || drafts == _written)
            {
                return;
            }

            KeptDraft[] all = [.. Load().Except(_written.Concat(drafts)), .. drafts];
            shell.Store.State.Save(DraftsName, all.Length == 0 ? null : all, ScreenJson.Default.KeptDraftArray);
            (_written, _version.Written) = (drafts, version);
        }
    }
}

/// <param name="Folders">Kept so that the first frame need not wait for the store.</param>
internal sealed record KeptDraft(
    [property: JsonRequired] Item Item,
    [property: JsonRequired] Item Original,
    long? Id = null,
    long Revision = 0,
    ValueList<Item> Folders = default,
    bool IsCurrent = false);

/// <param name="Flipped">The collections that are closed and the folders that are open.</param>
internal sealed record ScreenState(
    PaneSizes? Sizes = null, string? Environment = null, long? SelectedId = null, ValueList<long> Flipped = default);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters =
    [
        typeof(ValueListConverter<string>), typeof(ValueListConverter<Field>), typeof(ValueListConverter<Header>),
        typeof(ValueListConverter<FormPart>), typeof(ValueListConverter<DataPiece>), typeof(ValueListConverter<CommandOption>),
        typeof(ValueListConverter<Item>), typeof(ValueListConverter<Variable>), typeof(ValueListConverter<Check>),
        typeof(ValueListConverter<Capture>), typeof(ValueListConverter<long>),
    ])]
[JsonSerializable(typeof(KeptDraft[]))]
[JsonSerializable(typeof(ScreenState))]
internal sealed partial class ScreenJson : JsonSerializerContext;
