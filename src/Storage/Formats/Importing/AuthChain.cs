using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// The auth of the folders around a request. In other tools the nearest one replaces all the others, while our folders also
/// add their headers up, so a request is told what not to inherit.
/// </summary>
internal sealed record AuthChain(ValueList<ImportedAuth> Folders = default)
{
    /// <summary>The defaults of a folder with this auth, or null when it needs none.</summary>
    public static Request? Defaults(ImportedAuth? auth, ValueList<Header> headers = default)
    {
        var defaults = new Request { Url = "", Auth = auth?.Options ?? default, Headers = [.. headers, .. auth?.Headers ?? []] };
        return defaults == new Request { Url = "" } ? null : defaults;
    }

    /// <param name="auth">Null for a folder that inherits.</param>
    public AuthChain Inside(ImportedAuth? auth) => auth is null ? this : new(Folders.Add(auth));

    /// <param name="own">Null for a request that inherits.</param>
    public SavedRequest Apply(SavedRequest saved, ImportedAuth? own)
    {
        var auth = own ?? (Folders.Count > 0 ? Folders[^1] : ImportedAuth.None);
        var blocks = !auth.Options.Enabled && Folders.Any(folder => folder.Options.Enabled);
        var request = saved.Request;
        var headers = own is not null || blocks ? auth.Headers.Where(header => request.Headers.Find(header.Name) is null) : [];
        var unwanted = Folders.SelectMany(folder => folder.Headers).Where(header => auth.Headers.Find(header.Name) is null);
        return saved with
        {
            Request = request with
            {
                Url = auth.Query.Count == 0 ? request.Url : UrlText.WithQuery(request.Url, auth.Query),
                Auth = own?.Options ?? default,
                Headers = [.. request.Headers, .. headers],
            },
            NoInheritedAuth = blocks,
            NotInherited = [.. unwanted.Select(header => $"headers.{header.Name}").Distinct()],
        };
    }
}
