using Microsoft.OpenApi;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.OpenApi;

/// <summary>Turns security requirements into auth whose credentials are variables for the user to set.</summary>
internal static class OpenApiSecurity
{
    /// <summary>Takes the first alternative, with all of its schemes. Null when the requirements are inherited.</summary>
    public static ImportedAuth? Read(IList<OpenApiSecurityRequirement>? alternatives, ImportSource source) =>
        alternatives is null ? null : (alternatives.FirstOrDefault(requirement => requirement?.Count > 0) ?? [])
            .Select(required => Read(required.Key, required.Value ?? [], source))
            .Aggregate(ImportedAuth.None, Join);

    private static ImportedAuth Join(ImportedAuth all, ImportedAuth next) =>
        new(all.Options.Enabled ? all.Options : next.Options, [.. all.Headers, .. next.Headers], [.. all.Query, .. next.Query]);

    private static ImportedAuth Read(OpenApiSecuritySchemeReference scheme, List<string> scopes, ImportSource source)
    {
        var key = ForeignTemplate.Reference(ForeignTemplate.VariableName(scheme.Reference.Id ?? "apiKey"));
        return (scheme.Type, scheme.Scheme?.ToLowerInvariant()) switch
        {
            (SecuritySchemeType.ApiKey, _) =>
                ImportedAuth.ApiKey(scheme.In.ToString()?.ToLowerInvariant(), Template.Escape(scheme.Name ?? ""), key),
            (SecuritySchemeType.Http, "basic") => Password(AuthSchemes.Basic),
            (SecuritySchemeType.Http, "digest") => Password(AuthSchemes.Digest),
            (SecuritySchemeType.Http, "ntlm") => Password(AuthSchemes.Ntlm),
            (SecuritySchemeType.Http, "negotiate") => new(new AuthOptions { Enabled = true, Schemes = AuthSchemes.Negotiate }),
            (SecuritySchemeType.Http, "bearer") => ImportedAuth.Bearer("{{token}}"),
            (SecuritySchemeType.OAuth2, _) when scheme.Flows?.ClientCredentials?.TokenUrl is { } url =>
                ClientCredentials(url.OriginalString, scopes),
            (SecuritySchemeType.OAuth2 or SecuritySchemeType.OpenIdConnect, _) => ImportedAuth.OtherGrant("", source),
            _ => ImportedAuth.Unsupported(scheme.Reference.Id ?? "unnamed", source),
        };
    }

    private static ImportedAuth Password(AuthSchemes scheme) => ImportedAuth.Password(scheme, "{{username}}", "{{password}}");

    private static ImportedAuth ClientCredentials(string tokenUrl, List<string> scopes) => ImportedAuth.OAuth(new()
    {
        Grant = OAuthGrant.ClientCredentials,
        TokenUrl = (tokenUrl.StartsWith('/') ? "{{baseUrl}}" : "") + Template.Escape(tokenUrl),
        ClientId = "{{clientId}}",
        ClientSecret = "{{clientSecret}}",
        Scope = scopes.Count == 0 ? null : Template.Escape(string.Join(' ', scopes)),
    });
}
