using System.Text.Json;
using System.Text.Json.Nodes;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>
/// A request with what its folders pass down, and where each of those values came from. The nearest folder wins.
/// </summary>
internal sealed record Inheritance(Request Request, ValueList<InheritedValue> Values)
{
    public const string Auth = "auth";

    /// <summary>The name of the folder that gave a setting, or any setting in a group such as <c>retry</c>; else null.</summary>
    public string? OriginOf(string setting) => Values.FirstOrDefault(value => Covers(setting, value.Setting))?.Folder;

    public static Inheritance Of(SavedRequest saved, ValueList<Folder> folders)
    {
        var request = saved.Request;
        var values = new List<InheritedValue>();
        foreach (var folder in folders.Reverse())
        {
            if (folder.Defaults is not { } defaults)
            {
                continue;
            }

            void Record(string setting, string value) => values.Add(new(setting, value, folder.Name));
            if (defaults.Auth.Enabled && !request.Auth.Enabled && !saved.NoInheritedAuth && !HasAuthorization(request))
            {
                request = request with { Auth = defaults.Auth };
                Record(Auth, Describe(defaults.Auth));
            }

            request = WithSettings(WithHeaders(request, defaults, saved, Record), defaults, saved, Record);
        }

        return new(request, [.. values]);
    }

    private static bool Covers(string group, string setting) =>
        setting.StartsWith(group, StringComparison.OrdinalIgnoreCase)
            && (setting.Length == group.Length || setting[group.Length] == '.');

    private static bool IsWanted(SavedRequest saved, string setting) => !saved.NotInherited.Any(group => Covers(group, setting));

    private static bool HasAuthorization(Request request) => request.Headers.Find("Authorization") is not null;

    private static string Describe(AuthOptions auth) => auth switch
    {
        { OAuth.Grant: not OAuthGrant.None } => "OAuth 2",
        { Schemes: AuthSchemes.None } => auth.Token is null ? "Basic" : "Bearer",
        _ => auth.Schemes.ToString(),
    };

    private static Request WithHeaders(Request request, Request defaults, SavedRequest saved, Action<string, string> record)
    {
        var signsInItsOwnWay = saved.NoInheritedAuth || saved.Request.Auth.Enabled;
        var added = defaults.Headers
            .Where(header => header is { Disabled: false, Name: not "" } && request.Headers.Find(header.Name) is null)
            .Where(header => !(signsInItsOwnWay && header.Is("Authorization")) && IsWanted(saved, $"headers.{header.Name}"))
            .ToList();
        added.ForEach(header => record($"headers.{header.Name}", header.Value ?? ""));
        return request with { Headers = [.. added, .. request.Headers] };
    }

    /// <summary>
    /// JSON leaves defaults out, so a setting that is absent there is one to inherit, and none can be forgotten.
    /// </summary>
    private static Request WithSettings(Request request, Request defaults, SavedRequest saved, Action<string, string> record)
    {
        var offered = SettingsOf(defaults);
        if (offered == new Request { Url = "" })
        {
            return request;
        }

        var merged = ToJson(SettingsOf(request));
        Merge(merged, ToJson(offered), "");
        return merged.Deserialize(RequestJson.Default.Request)! with
        {
            Url = request.Url,
            Method = request.Method,
            HeadOnly = request.HeadOnly,
            DisabledParams = request.DisabledParams,
            Headers = request.Headers,
            Body = request.Body,
            Auth = request.Auth,
            CommandOptions = request.CommandOptions,
        };

        void Merge(JsonObject own, JsonObject given, string prefix)
        {
            foreach (var (name, value) in given.Where(member => IsWanted(saved, prefix + member.Key)))
            {
                if (value is JsonObject group)
                {
                    Merge((JsonObject)(own[name] ??= new JsonObject()), group, $"{prefix}{name}.");
                }
                else if (own.TryAdd(name, value!.DeepClone()))
                {
                    record(prefix + name, value is JsonValue ? value.ToString() : value.ToJsonString());
                }
            }
        }
    }

    private static Request SettingsOf(Request request) => request with
    {
        Url = "",
        Method = null,
        HeadOnly = false,
        DisabledParams = default,
        Headers = default,
        Body = default,
        Auth = default,
        CommandOptions = default,
    };

    private static JsonObject ToJson(Request request) =>
        JsonSerializer.SerializeToNode(request, RequestJson.Default.Request)!.AsObject();
}

/// <param name="Setting"><c>auth</c>, <c>headers.Accept</c>, or a path in the request's JSON such as <c>tls.caFile</c>.</param>
/// <param name="Value">Still a template, and not masked.</param>
internal sealed record InheritedValue(string Setting, string Value, string Folder);
