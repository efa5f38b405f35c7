using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>One value of a request, with the means to read and to replace it.</summary>
internal sealed record Setting<T>(Func<Request, T> Get, Func<Request, T, Request> Set)
{
    /// <summary>The value that would be sent: the draft's own, or else a folder's.</summary>
    public T Effective(Draft draft) => Get(draft.Effective.Request);

    /// <summary>Says which folder gives the value, or null when it is the draft's own.</summary>
    public string? Origin(Draft draft)
    {
        var effective = Effective(draft);
        var giver = draft.Folders.LastOrDefault(folder => folder.Defaults is { } given && Equals(Get(given), effective));
        return giver is null || Equals(effective, Get(draft.Request)) ? null : $"from {giver.Name}";
    }

    /// <summary>
    /// Makes the value the one that is sent. A request stores no default values, so choosing the default against a folder's
    /// wish means declining that setting of the folder, and choosing the folder's value again means accepting it.
    /// </summary>
    public void Choose(Draft draft, T value)
    {
        if (draft.IsFolder)
        {
            draft.Request = Set(draft.Request, value);
            return;
        }

        var (saved, own) = (draft.Saved, draft.Saved with { Request = Set(draft.Request, value) });
        var accepting = saved.NotInherited.Select((_, index) => saved with { NotInherited = saved.NotInherited.RemoveAt(index) });
        var declining = Inheritance.Of(own, draft.Folders).Values
            .Select(given => own with { NotInherited = own.NotInherited.Add(given.Setting) });
        draft.Change(accepting.Append(own).Concat(declining)
            .FirstOrDefault(candidate => Equals(Get(Inheritance.Of(candidate, draft.Folders).Request), value), own));
    }
}
