using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Options;
using Workbench.Engine.Requests;

namespace Workbench.App.Cli.Curl;

/// <summary>Before anything is sent: hides the passwords that were given, and asks for those that were not.</summary>
internal static class Passwords
{
    public static List<CurlOperation> Complete(IReadOnlyList<CurlOperation> operations)
    {
        List<string> given = [];
        foreach (var operation in operations)
        {
            AddSecrets(given, operation.Settings);
        }

        ProcessArguments.Hide(given);
        List<CurlOperation> complete = [];
        foreach (var operation in operations)
        {
            var place = operations.Count > 1 ? $" on URL #{complete.Count + 1}" : "";
            complete.Add(operation.Slots.Count == 0 ? operation : operation with { Settings = Ask(operation.Settings, place) });
        }

        return complete;
    }

    private static void AddSecrets(List<string> secrets, Request request)
    {
        var (auth, proxy) = (request.Auth, request.Proxy);
        foreach (var secret in (ReadOnlySpan<string?>)
        [
            auth.Password is null ? null : OptionValue.Login(auth.User, auth.Password),
            proxy.Password is null ? null : OptionValue.Login(proxy.User, proxy.Password),
            auth.Token, request.Tls.KeyPassword, proxy.Tls.KeyPassword,
        ])
        {
            if (secret is not null)
            {
                secrets.Add(secret);
            }
        }
    }

    private static Request Ask(Request request, string place)
    {
        if (request.Auth is { User: { } user, Password: null, Token: null })
        {
            request = request with { Auth = request.Auth with { Password = Ask("host", user, place) } };
        }

        return request.Proxy is { User: { } proxyUser, Password: null }
            ? request with { Proxy = request.Proxy with { Password = Ask("proxy", proxyUser, place) } }
            : request;
    }

    private static string Ask(string kind, string user, string place) =>
        PasswordPrompt.Ask($"Enter {kind} password for user '{user}'{place}:");
}
