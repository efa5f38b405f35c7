using System.Formats.Asn1;
using System.Numerics;
using Workbench.Engine.Protocols.Sasl;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>LDAP's operations as messages on our connection (RFC 4511).</summary>
internal sealed class LdapSession(StepConnection connection) : ISaslCarrier
{
    private const int SaslInProgress = 14;

    private readonly StepLog _log = connection.Log;
    private int _id;
    private string _mechanism = "";

    private enum Operation { Bind = 0, Unbind = 2, Search = 3, Entry = 4, Reference = 19, Extended = 23, Intermediate = 25 }

    private enum Aliases { Never }

    private static ReadOnlySpan<byte> StartTlsName => "1.3.6.1.4.1.1466.20037"u8;

    public async Task<bool> StartTlsAsync()
    {
        await SendAsync(Operation.Extended, "STARTTLS", writer => writer.WriteOctetString(StartTlsName, Context(0)));
        return Conclude((await ReadAsync()).Content).Code == 0;
    }

    public Task<LdapResult> BindAsync(string name, string password) => BindAsync(
        name,
        name.Length + password.Length == 0 ? "BIND anonymously" : $"BIND {name}, password {Secrets.Mask}",
        writer => writer.WriteOctetString(RawText.Encode(password), Context(0)));

    public Task<SaslReply> StartAsync(string mechanism, string? initialResponse)
    {
        _mechanism = mechanism;
        return BindSaslAsync(initialResponse);
    }

    /// <summary>LDAP has no message that gives a mechanism up; the next bind does that.</summary>
    public async Task<SaslReply> RespondAsync(string? response) =>
        response is null ? new(Challenge: null) : await BindSaslAsync(response);

    public async Task<LdapResult> SearchAsync(LdapUrl search, byte[] filter, Func<LdapEntry, ValueTask> take)
    {
        await SendAsync(Operation.Search, $"SEARCH {search}", writer =>
        {
            writer.WriteOctetString(RawText.Encode(search.Base));
            writer.WriteEnumeratedValue(search.Scope);
            writer.WriteEnumeratedValue(Aliases.Never);

            // No limit on size or time, and values as well as their names.
            writer.WriteInteger(0);
            writer.WriteInteger(0);
            writer.WriteBoolean(false);
            writer.WriteEncodedValue(filter);
            using var attributes = writer.PushSequence();
            foreach (var attribute in search.Attributes)
            {
                writer.WriteOctetString(RawText.Encode(attribute));
            }
        });
        while (true)
        {
            var (operation, content) = await ReadAsync();
            switch (operation)
            {
                case Operation.Entry:
                    var entry = LdapEntry.Read(content);
                    _log.Received($"DN: {entry.Name}");
                    await take(entry);
                    break;
                case Operation.Reference:
                    _log.Received($"Referral, not followed: {RawText.Decode(content.ReadOctetString())}");
                    break;
                case not Operation.Intermediate:
                    return Conclude(content);
            }
        }
    }

    /// <summary>No reply comes, and the search has succeeded whether or not this arrives.</summary>
    public async Task UnbindAsync()
    {
        try
        {
            await SendAsync("UNBIND", writer => writer.WriteNull(Application(Operation.Unbind)));
        }
        catch (TransferException error) when (error.Error.Code == ErrorCode.SendFailed)
        {
            _log.Note("The server had already hung up");
        }
    }

    private static Asn1Tag Context(int number) => new(TagClass.ContextSpecific, number);

    private static Asn1Tag Application(Operation operation) => new(TagClass.Application, (int)operation);

    private async Task<SaslReply> BindSaslAsync(string? response)
    {
        var result = await BindAsync("", $"BIND {_mechanism}{(response is null ? "" : " " + Secrets.Mask)}", writer =>
        {
            using var sasl = writer.PushSequence(Context(3));
            writer.WriteOctetString(RawText.Encode(_mechanism));
            if (response is not null)
            {
                writer.WriteOctetString(Convert.FromBase64String(response));
            }
        });
        return new(result.Code == SaslInProgress ? Convert.ToBase64String(result.Challenge) : null, result.Code == 0);
    }

    private async Task<LdapResult> BindAsync(string name, string shown, Action<AsnWriter> proof)
    {
        await SendAsync(Operation.Bind, shown, writer =>
        {
            writer.WriteInteger(3);
            writer.WriteOctetString(RawText.Encode(name));
            proof(writer);
        });
        return Conclude((await ReadAsync()).Content);
    }

    private Task SendAsync(Operation operation, string shown, Action<AsnWriter> content) => SendAsync(
        shown,
        writer =>
        {
            using var request = writer.PushSequence(Application(operation));
            content(writer);
        },
        isSecret: operation == Operation.Bind);

    private Task SendAsync(string shown, Action<AsnWriter> operation, bool isSecret = false)
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        using (writer.PushSequence())
        {
            writer.WriteInteger(++_id);
            operation(writer);
        }

        _log.Sent(shown);
        return connection.SendAsync(writer.Encode(), WireKind.DataSent, isSecret ? shown : null);
    }

    private async Task<(Operation Operation, AsnReader Content)> ReadAsync()
    {
        // A sequence's tag, then its length: in one byte, or in as many more as that byte says.
        var head = await connection.ReadExactlyAsync(2, _log.Token);
        var digits = head is [0x30, < 0x80] ? head[1..]
            : head is [0x30, > 0x80] ? await connection.ReadExactlyAsync(head[1] - 0x80, _log.Token)
            : throw new AsnContentException();
        var size = new BigInteger(digits, isUnsigned: true, isBigEndian: true);
        if (size > StepConnection.MaxReply)
        {
            throw StepConnection.TooLong();
        }

        var message = new AsnReader(await connection.ReadExactlyAsync((int)size, _log.Token), AsnEncodingRules.BER);
        message.ReadIntegerBytes();
        var tag = message.PeekTag();
        return tag.TagClass == TagClass.Application
            ? ((Operation)tag.TagValue, message.ReadSequence(tag))
            : throw new AsnContentException();
    }

    private LdapResult Conclude(AsnReader content)
    {
        var result = LdapResult.Read(content);
        _log.Received(result.ToString());
        _log.Reply(result.ToString());
        return result;
    }
}
