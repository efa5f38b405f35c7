using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Storage.Formats.Importing;

/// <summary>What other tools call auth, which for an API key is only a header or a query parameter.</summary>
internal sealed record ImportedAuth(
    AuthOptions Options = default, ValueList<Header> Headers = default, ValueList<Field> Query = default)
{
    public static ImportedAuth None { get; } = new();

    public static ImportedAuth Password(AuthSchemes scheme, string user, string password, string domain = "")
    {
        var account = domain == "" ? user : $@"{domain}\{user}";
        return new(new AuthOptions { Enabled = true, Schemes = scheme, User = account, Password = password });
    }

    public static ImportedAuth Bearer(string token) =>
        new(new AuthOptions { Enabled = true, Schemes = AuthSchemes.Bearer, Token = token });

    public static ImportedAuth OAuth(OAuthOptions oauth) =>
        new(new AuthOptions { Enabled = true, Schemes = AuthSchemes.Bearer, OAuth = oauth });

    /// <summary>Postman and Insomnia give these settings the same names.</summary>
    public static ImportedAuth ClientCredentials(Func<string, string> get, bool clientInBody, ImportSource source)
    {
        foreach (var extra in ((string[])["audience", "resource", "tokenRequestParams"]).Where(IsSet))
        {
            source.Notice($"Its OAuth 2 setting {extra} was left out.");
        }

        return OAuth(new()
        {
            Grant = OAuthGrant.ClientCredentials,
            TokenUrl = get("accessTokenUrl"),
            ClientId = get("clientId"),
            ClientSecret = get("clientSecret"),
            Scope = IsSet("scope") ? get("scope") : null,
            ClientInBody = clientInBody,
        });

        bool IsSet(string key) => get(key) is not ("" or "[]" or "{}");
    }

    /// <param name="place">query, cookie, or anything else for a header.</param>
    public static ImportedAuth ApiKey(string? place, string name, string value) => place switch
    {
        _ when name == "" => None,
        "query" => new(Query: [new(UrlText.Encode(name), UrlText.Encode(value))]),
        "cookie" => new(Headers: [new("Cookie", $"{name}={value}")]),
        _ => new(Headers: [new(name, value)]),
    };

    /// <summary>A key that is written out, under a name that does not give it away, becomes a secret variable.</summary>
    public static ImportedAuth SavedApiKey(string place, string name, string value, ImportSource source) =>
        value == "" || name == "" || place == "cookie" || Secrets.IsSecret(name, value) || Template.References(value).Any()
            ? ApiKey(place, name, value)
            : ApiKey(place, name, source.KeepSecret(place == "query" ? UrlText.Encode(value) : value));

    /// <summary>A region or service left empty is worked out from the host name.</summary>
    public static ImportedAuth Aws(string keyId, string secret, string region, string service, string sessionToken)
    {
        var options = Password(AuthSchemes.AwsSigV4, keyId, secret).Options with
        {
            AwsSigV4 = $"aws:amz:{(region == "" && service != "" ? "us-east-1" : region)}:{service}".TrimEnd(':'),
        };
        return new(options, sessionToken == "" ? [] : [new("X-Amz-Security-Token", sessionToken)]);
    }

    /// <summary>An OAuth 2 grant that needs a browser or a password form. Its token is used, if the file has one.</summary>
    public static ImportedAuth OtherGrant(string savedToken, ImportSource source)
    {
        var token = savedToken == "" ? "{{accessToken}}" : "the saved token, until that expires,";
        source.Notice($"Its OAuth 2 grant is not supported, so it sends {token} as a bearer token.");
        return Bearer(savedToken == "" ? token : savedToken);
    }

    public static ImportedAuth Unsupported(string type, ImportSource source)
    {
        source.Notice($"Its {type} auth is not supported and was left out.");
        return None;
    }
}
