using System.Formats.Asn1;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>
/// LDAP and LDAPS: binds, then runs the search in the URL. System.DirectoryServices.Protocols is not used, because it needs
/// the native libldap, which a copied executable may not find, and that opens its own sockets.
/// </summary>
internal sealed class LdapProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        var log = new StepLog(context, "LDAP");
        var search = LdapUrl.Parse(context.Url);
        var filter = LdapFilter.Encode(search.Filter);
        var choice = LoginChoice.Of(context);
        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        var session = new LdapSession(connection);
        try
        {
            await TlsUpgrade.RunAsync(connection, "STARTTLS", isOffered: true, session.StartTlsAsync);
            await BindAsync(session, log, choice);
            connecting.Dispose();
            await SearchAsync(session, log, search, filter);
            await session.UnbindAsync();
        }
        catch (AsnContentException)
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "The server's reply is not an LDAP message");
        }
    }

    private static async Task BindAsync(LdapSession session, StepLog log, LoginChoice? choice)
    {
        log.Begin("BIND");
        if (choice is not null && (log.Request.Auth.LoginOptions ?? choice.Token) is not null)
        {
            var offered = await OfferedMechanismsAsync(session);
            await new SaslLogin(log, choice, "ldap", session).RunAsync(offered, sendsInitialResponse: true);
            return;
        }

        var (name, password) = choice?.Credentials ?? new("", "");
        if (await session.BindAsync(name, password) is { Code: not 0 } refusal)
        {
            throw refusal.Code == LdapResult.InvalidCredentials
                ? SaslLogin.Denied()
                : new TransferException(ErrorCode.LdapCannotBind, $"LDAP: cannot bind: {refusal}");
        }
    }

    /// <summary>A server lists them in its root entry (RFC 4512, 5.1).</summary>
    private static async Task<string[]> OfferedMechanismsAsync(LdapSession session)
    {
        string[] offered = [];
        var root = new LdapUrl("", ["supportedSASLMechanisms"], LdapScope.Base, "(objectClass=*)");
        await session.SearchAsync(root, LdapFilter.Encode(root.Filter), entry =>
        {
            offered = [.. entry.Attributes.SelectMany(attribute => attribute.Values).Select(value => RawText.Decode(value))];
            return default;
        });
        return offered;
    }

    private static async Task SearchAsync(LdapSession session, StepLog log, LdapUrl search, byte[] filter)
    {
        log.Begin("SEARCH");
        var result = await session.SearchAsync(search, filter, async entry =>
        {
            foreach (var line in entry.Lines())
            {
                await log.OutputAsync(RawText.Encode(line));
            }
        });
        if (result.Code == LdapResult.SizeLimitExceeded)
        {
            log.Note("There are more entries than the server will return");
        }
        else if (result.Code != 0)
        {
            throw new TransferException(ErrorCode.LdapSearchFailed, $"LDAP remote: search failed {result}");
        }
    }
}
