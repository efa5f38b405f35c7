using Workbench.Engine.Requests;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Postman;

/// <summary>Postman's <c>protocolProfileBehavior</c>: the settings that pass from collection to folder to request.</summary>
/// <param name="KeepsBody">Whether a GET or HEAD sends its body.</param>
internal sealed record PostmanBehaviour(Request Settings, bool KeepsBody = false, ValueList<string> RemovedHeaders = default)
{
    public static PostmanBehaviour Default { get; } = new(new Request { Url = "", Redirects = new() { Follow = true } });

    public PostmanBehaviour With(JsonItem settings, ImportSource source) =>
        settings.Members.Aggregate(this, (behaviour, setting) => behaviour.With(setting.Name, setting.Value, source));

    private PostmanBehaviour With(string name, JsonItem value, ImportSource source)
    {
        var (redirects, on) = (Settings.Redirects, value.IsTrue);
        switch (name)
        {
            case "followRedirects":
                return With(redirects with { Follow = on });
            case "maxRedirects":
                return With(redirects with { Max = (int?)value.Number });
            case "followOriginalHttpMethod":
                return With(redirects with { KeepPostOn301 = on, KeepPostOn302 = on, KeepPostOn303 = on });
            case "followAuthorizationHeader":
                return With(redirects with { Trusted = on });
            case "strictSSL":
                return this with { Settings = Settings with { Tls = new() { Insecure = value.IsFalse } } };
            case "disableCookies":
                return this with { Settings = Settings with { Cookies = new() { NoSharedJar = on } } };
            case "disableBodyPruning":
                return this with { KeepsBody = on };
            case "disabledSystemHeaders":
                return this with { RemovedHeaders = [.. value.Members.Where(row => row.Value.IsTrue).Select(row => row.Name)] };
            case not "disableUrlEncoding" when !value.IsFalse:
                source.Notice($"Its setting {name} was left out.");
                return this;
            default:
                return this;
        }
    }

    private PostmanBehaviour With(RedirectOptions redirects) => this with { Settings = Settings with { Redirects = redirects } };
}
