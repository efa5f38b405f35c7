using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>The Redirects and Retry tabs.</summary>
internal static class PolicyTabs
{
    public static Setting<bool> Follow { get; } =
        Redirect(options => options.Follow, (options, on) => options with { Follow = on });

    public static Setting<bool> Retries { get; } =
        Retry(options => options.Enabled, (options, on) => options with { Enabled = on });

    public static Form RedirectsForm(SettingRows rows) => new(
    [
        rows.Switch("Follow", "go on to the Location of a 3xx response", Follow),
        rows.Count("At most", $"{RedirectOptions.DefaultMax} redirects; -1 for no limit",
            Redirect(options => options.Max, (options, max) => options with { Max = max }), least: -1),
        rows.Switch("Trust all hosts", "credentials and cookies follow to any host",
            Redirect(options => options.Trusted, (options, on) => options with { Trusted = on })),
        rows.Switch("Keep POST on 301", "otherwise it becomes a GET",
            Redirect(options => options.KeepPostOn301, (options, on) => options with { KeepPostOn301 = on })),
        rows.Switch("Keep POST on 302", "otherwise it becomes a GET",
            Redirect(options => options.KeepPostOn302, (options, on) => options with { KeepPostOn302 = on })),
        rows.Switch("Keep POST on 303", "otherwise it becomes a GET",
            Redirect(options => options.KeepPostOn303, (options, on) => options with { KeepPostOn303 = on })),
        rows.Switch("Reset the method", "PUT, DELETE and the like change as RFC 9110 says",
            Redirect(options => options.ResetsMethod, (options, on) => options with { ResetsMethod = on })),
        rows.Text("Schemes", "http,https,ftp,ftps; =https allows that alone",
            Redirect(options => options.Protocols, (options, text) => options with { Protocols = text })),
    ]);

    public static Form RetryForm(SettingRows rows) => new(
    [
        rows.Switch("Retry", "after a timeout, 408, 429, 500, 502, 503 or 504", Retries),
        rows.Count(
            "Times",
            $"{RetryOptions.DefaultCount}",
            Retry(options => options.Count, (options, count) => options with { Count = count })),
        rows.Seconds("Wait", "1 second, doubling; Retry-After wins",
            Retry(options => options.DelaySeconds, (options, seconds) => options with { DelaySeconds = seconds })),
        rows.Seconds("Give up after", "no limit, in seconds",
            Retry(options => options.MaxSeconds, (options, seconds) => options with { MaxSeconds = seconds })),
        rows.Switch("When refused", "also retry a refused connection",
            Retry(options => options.ConnectionRefused, (options, on) => options with { ConnectionRefused = on })),
        rows.Switch("On any error", "also retry every other failure",
            Retry(options => options.AllErrors, (options, on) => options with { AllErrors = on })),
    ]);

    private static Setting<T> Redirect<T>(Func<RedirectOptions, T> get, Func<RedirectOptions, T, RedirectOptions> set) =>
        new(request => get(request.Redirects), (request, value) => request with { Redirects = set(request.Redirects, value) });

    private static Setting<T> Retry<T>(Func<RetryOptions, T> get, Func<RetryOptions, T, RetryOptions> set) =>
        new(request => get(request.Retry), (request, value) => request with { Retry = set(request.Retry, value) });
}
