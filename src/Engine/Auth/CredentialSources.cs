using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth;

/// <summary>
/// Picks a host's credentials. A given user comes first, then a required netrc, then the URL, then an optional netrc.
/// </summary>
internal static class CredentialSources
{
    private const UnixFileMode ReadByOthers = UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    /// <param name="login">The URL whose user and password apply to the current one.</param>
    public static Credentials? Find(TransferContext context, Url login)
    {
        var auth = context.Request.Auth.Enabled ? context.Request.Auth : default;
        if (auth.User is not null)
        {
            return new(auth.User, auth.Password ?? "");
        }

        // As in curl, a server cannot make us sign in to another HTTP origin by putting a login in its Location.
        var inUrl = login.User is null || (login.IsHttp && !context.Chain.IsTrusted)
            ? null
            : new Credentials(Percent.Decode(login.User), Percent.Decode(login.Password ?? ""));
        if (inUrl is not null && (inUrl.User + inUrl.Password).Contains('\0'))
        {
            throw UrlParser.Rejected("the user name or password holds a zero byte");
        }

        var asksNetrc = auth.Netrc == NetrcMode.Required
            || (auth.Netrc == NetrcMode.Optional && (inUrl is null || login.Password is null));
        return (asksNetrc ? FromNetrc(context, auth.NetrcFile, inUrl?.User) : null) ?? inUrl;
    }

    private static Credentials? FromNetrc(TransferContext context, string? file, string? user)
    {
        var session = context.Session;
        var path = file ?? session.GetVariable("NETRC") ?? Path.Join(session.GetVariable("HOME"), ".netrc");
        var host = context.Url.Host;
        var exists = File.Exists(path);
        var found = exists ? Netrc.Find(path, host, user == "" ? null : user) : null;
        if (exists && (File.GetUnixFileMode(path) & ReadByOthers) != 0)
        {
            context.Note(NoteKind.NetrcReadableByOthers, $"{path} can be read by other users");
        }

        if (found is null)
        {
            context.Info($"Couldn't find host {host} in the {file ?? ".netrc"} file; using defaults");
            var place = exists ? $" in {path}" : $": {path} does not exist";
            context.Note(NoteKind.NoNetrcEntry, $"no netrc entry for {host}{place}");
        }

        return found;
    }
}
