using System.Text.Json.Nodes;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Postman;

/// <summary>Converts between Postman's auth and ours.</summary>
internal static class PostmanAuth
{
    /// <summary>Null when it is inherited.</summary>
    public static ImportedAuth? Read(JsonItem auth, ImportSource source)
    {
        var type = auth["type"].Words;
        var settings = auth[type ?? ""];

        // Version 2.0 has an object where 2.1 has a list of keys and values.
        string Get(string key) =>
            settings[key].Or(settings.Items.FirstOrDefault(row => row["key"].Text == key)["value"]).Template(source);
        return type switch
        {
            null or "inherit" => null,
            "noauth" => ImportedAuth.None,
            "basic" => ImportedAuth.Password(AuthSchemes.Basic, Get("username"), Get("password")),
            "digest" => ImportedAuth.Password(AuthSchemes.Digest, Get("username"), Get("password")),
            "ntlm" => ImportedAuth.Password(AuthSchemes.Ntlm, Get("username"), Get("password"), Get("domain")),
            "bearer" => ImportedAuth.Bearer(Get("token")),
            "apikey" => ImportedAuth.SavedApiKey(Get("in"), Get("key"), Get("value"), source),
            "awsv4" => ImportedAuth.Aws(Get("accessKey"), Get("secretKey"), Get("region"), Get("service"), Get("sessionToken")),
            "oauth2" => ReadOAuth(Get, source),
            _ => ImportedAuth.Unsupported(type, source),
        };
    }

    /// <summary>Null when Postman has nothing like it.</summary>
    public static JsonObject? Write(AuthOptions auth)
    {
        var (user, password, oauth) = (("username", auth.User), ("password", auth.Password), auth.OAuth);
        var aws = (auth.AwsSigV4 ?? "").Split(':');
        return auth switch
        {
            { OAuth.Grant: OAuthGrant.ClientCredentials } => Typed(
                "oauth2", ("grant_type", "client_credentials"), ("accessTokenUrl", oauth.TokenUrl), ("clientId", oauth.ClientId),
                ("clientSecret", oauth.ClientSecret), ("scope", oauth.Scope),
                ("client_authentication", oauth.ClientInBody ? "body" : "header")),
            { OAuth.Grant: not OAuthGrant.None } => null,
            { Schemes: AuthSchemes.Bearer } or { Schemes: AuthSchemes.None, Token: not null } =>
                Typed("bearer", ("token", auth.Token)),
            { User: null } => null,
            { Schemes: AuthSchemes.None or AuthSchemes.Basic } => Typed("basic", user, password),
            { Schemes: AuthSchemes.Digest } => Typed("digest", user, password),
            { Schemes: AuthSchemes.Ntlm } when auth.User.Split('\\', 2) is [var domain, var name] =>
                Typed("ntlm", ("username", name), password, ("domain", domain)),
            { Schemes: AuthSchemes.Ntlm } => Typed("ntlm", user, password),
            { Schemes: AuthSchemes.AwsSigV4 } => Typed(
                "awsv4", ("accessKey", auth.User), ("secretKey", auth.Password), ("region", aws.ElementAtOrDefault(2)),
                ("service", aws.ElementAtOrDefault(3))),
            _ => null,
        };
    }

    private static ImportedAuth ReadOAuth(Func<string, string> get, ImportSource source)
    {
        if (get("grant_type") == "client_credentials" && get("accessTokenUrl") != "")
        {
            return ImportedAuth.ClientCredentials(get, get("client_authentication") == "body", source);
        }

        var bearer = ImportedAuth.OtherGrant(get("accessToken"), source);
        return get("addTokenTo") == "queryParams" ? ImportedAuth.ApiKey("query", "access_token", bearer.Options.Token!) : bearer;
    }

    private static JsonObject Typed(string type, params (string Key, string? Value)[] settings) => new()
    {
        ["type"] = type,
        [type] = new JsonArray(
        [
            .. settings.Where(setting => setting.Value is not null)
                .Select(setting => new JsonObject { ["key"] = setting.Key, ["value"] = setting.Value, ["type"] = "string" }),
        ]),
    };
}
