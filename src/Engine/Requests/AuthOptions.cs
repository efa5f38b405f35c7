namespace Workbench.Engine.Requests;

/// <summary>Who the request signs in as. Credentials inside the URL apply even while this is switched off.</summary>
internal readonly record struct AuthOptions
{
    public bool Enabled { get; init; }

    /// <summary>None means Basic. With several, the server's challenge picks one.</summary>
    public AuthSchemes Schemes { get; init; }

    public string? User { get; init; }

    /// <summary>Null beside a user means that the front end asks for it.</summary>
    public string? Password { get; init; }

    /// <summary>--oauth2-bearer</summary>
    public string? Token { get; init; }

    /// <summary>--aws-sigv4: <c>provider1[:provider2[:region[:service]]]</c>.</summary>
    public string? AwsSigV4 { get; init; }

    public NetrcMode Netrc { get; init; }
    public string? NetrcFile { get; init; }
    public string? ServiceName { get; init; }
    public string? Delegation { get; init; }
    public string? LoginOptions { get; init; }
    public string? SaslAuthzid { get; init; }
    public bool SaslInitialResponse { get; init; }
    public OAuthOptions OAuth { get; init; }
}

[Flags]
internal enum AuthSchemes
{
    None = 0,
    Basic = 1,
    Digest = 2,
    Ntlm = 4,
    Negotiate = 8,
    Bearer = 16,
    AwsSigV4 = 32,
    Any = Basic | Digest | Ntlm | Negotiate | Bearer,
}

internal enum NetrcMode { Off, Required, Optional }

/// <summary>How to get a bearer token before the request is sent.</summary>
internal readonly record struct OAuthOptions
{
    public OAuthGrant Grant { get; init; }
    public string? TokenUrl { get; init; }
    public string? DeviceUrl { get; init; }
    public string? ClientId { get; init; }
    public string? ClientSecret { get; init; }
    public string? Scope { get; init; }
    public string? RefreshToken { get; init; }

    /// <summary>Send the client's id and secret as form fields, not as Basic credentials.</summary>
    public bool ClientInBody { get; init; }
}

internal enum OAuthGrant { None, ClientCredentials, DeviceCode, RefreshToken }
