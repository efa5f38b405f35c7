using System.ComponentModel;
using System.Net;
using System.Net.Security;
using System.Runtime.InteropServices;
using System.Security.Authentication.ExtendedProtection;
using System.Security.Principal;

namespace Workbench.Engine.Auth;

/// <summary>One SPNEGO exchange (RFC 4559) through the system's GSS-API: from a Kerberos ticket, or else a password.</summary>
internal sealed class NegotiateSession(
    Credentials? credentials, string host, string? service, string? delegation, byte[]? channelBinding) : IDisposable
{
    private readonly Binding? _binding = channelBinding is null ? null : new(channelBinding);
    private NegotiateAuthentication? _context;

    /// <summary>Why <see cref="Next"/> returned null.</summary>
    public string? Failure { get; private set; }

    private string Target => service?.Contains('/') == true ? service : $"{service ?? "HTTP"}/{host}";

    /// <summary>The next token to send, in base64, or null when there is none.</summary>
    public string? Next(string? serverToken)
    {
        try
        {
            return _context is null ? Begin() : Continue(serverToken);
        }
        catch (Exception error) when (error is Win32Exception or NotSupportedException or TypeInitializationException)
        {
            Failure = $"GSS-API is not usable ({error.GetBaseException().Message}); is libgssapi_krb5 installed?";
            return null;
        }
    }

    public void Dispose()
    {
        _context?.Dispose();
        _binding?.Dispose();
    }

    private string? Begin()
    {
        var token = Begin(CredentialCache.DefaultNetworkCredentials);
        if (token is not null || credentials is not { User.Length: > 0, Password.Length: > 0 })
        {
            return token;
        }

        return Begin(credentials.User.Split('\\', 2) is [var domain, var user]
            ? new(user, credentials.Password, domain)
            : new(credentials.User, credentials.Password));
    }

    private string? Begin(NetworkCredential login)
    {
        _context?.Dispose();
        _context = new(new NegotiateAuthenticationClientOptions
        {
            Credential = login,
            TargetName = Target,
            Binding = _binding,

            // .NET cannot ask for delegation by realm policy, so "policy" errs on the side of delegating nothing.
            AllowedImpersonationLevel = "always".Equals(delegation, StringComparison.OrdinalIgnoreCase)
                ? TokenImpersonationLevel.Delegation
                : TokenImpersonationLevel.None,
        });
        return Step([]);
    }

    private string? Continue(string? serverToken)
    {
        var bytes = new byte[serverToken?.Length ?? 0];
        if (_context!.IsAuthenticated || !Convert.TryFromBase64String(serverToken ?? "", bytes, out var length) || length == 0)
        {
            Failure ??= $"the server rejected the ticket for {Target}";
            return null;
        }

        return Step(bytes.AsSpan(0, length));
    }

    private string? Step(ReadOnlySpan<byte> incoming)
    {
        var token = _context!.GetOutgoingBlob(incoming, out var status);
        var succeeded = status is NegotiateAuthenticationStatusCode.Completed or NegotiateAuthenticationStatusCode.ContinueNeeded;
        if (succeeded && token is { Length: > 0 })
        {
            Failure = null;
            return Convert.ToBase64String(token);
        }

        Failure = incoming.IsEmpty
            ? $"no Kerberos ticket for {Target} ({status}); run kinit, or give user@REALM and a password"
            : $"the server did not accept the ticket for {Target} ({status})";
        return null;
    }

    /// <summary>A SEC_CHANNEL_BINDINGS structure that holds application data alone, which is the form .NET takes.</summary>
    private sealed class Binding : ChannelBinding
    {
        private const int HeaderSize = 32;

        public Binding(byte[] data)
        {
            int[] header = [0, 0, 0, 0, 0, 0, data.Length, HeaderSize];
            byte[] block = [.. MemoryMarshal.AsBytes(header.AsSpan()), .. data];
            Size = block.Length;
            SetHandle(Marshal.AllocHGlobal(Size));
            Marshal.Copy(block, 0, handle, Size);
        }

        public override int Size { get; }

        protected override bool ReleaseHandle()
        {
            Marshal.FreeHGlobal(handle);
            return true;
        }
    }
}
