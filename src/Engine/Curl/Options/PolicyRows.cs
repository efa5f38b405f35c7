using System.Globalization;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options that say how far a transfer goes: redirects, retries, limits, and the part of the resource.</summary>
internal static class PolicyRows
{
    public static CurlOption[] Redirects()
    {
        var rows = new Rows<RedirectOptions>(OptionGroup.Redirect, "http", r => r.Redirects, (r, v) => r with { Redirects = v });
        return
        [
            rows.Flag("-L, --location", "Follow redirects",
                r => r is { Follow: true, ResetsMethod: false, Trusted: false },
                (r, on) => r with { Follow = on, ResetsMethod = false }),
            rows.Flag("--follow", "Follow redirects, and let them change a method set with -X",
                r => r.Follow && r.ResetsMethod, (r, on) => r with { Follow = on, ResetsMethod = on }),
            rows.Flag("--location-trusted", "Follow redirects, sending credentials to every host",
                r => r.Follow && r.Trusted, (r, on) => r with { Follow = on, Trusted = on }),
            rows.Number("--max-redirs <num>", "Follow at most this many; -1 is no limit", OptionValue.RedirectLimit,
                r => r.Max, (r, v) => r with { Max = (int?)v }),
            rows.Flag("--post301", "Keep POST after a 301", r => r.KeepPostOn301, (r, on) => r with { KeepPostOn301 = on }),
            rows.Flag("--post302", "Keep POST after a 302", r => r.KeepPostOn302, (r, on) => r with { KeepPostOn302 = on }),
            rows.Flag("--post303", "Keep POST after a 303", r => r.KeepPostOn303, (r, on) => r with { KeepPostOn303 = on }),
            rows.Text("--proto-redir <protocols>", "Let redirects lead only to these protocols",
                r => r.Protocols, (r, v) => r with { Protocols = v }) with { Check = OptionValue.CheckProtocols },
        ];
    }

    public static CurlOption[] Retries()
    {
        var rows = new Rows<RetryOptions>(OptionGroup.Retry, null, r => r.Retry, (r, v) => r with { Retry = v });
        return
        [
            rows.Number("--retry <num>", "Retry this often after a passing failure", OptionValue.SmallCount,
                r => r.Enabled ? r.Count ?? RetryOptions.DefaultCount : null,
                (r, v) => r with { Enabled = v > 0, Count = v > 0 ? (int?)v : null }),
            rows.Number("--retry-delay <seconds>", "Wait this long, not twice as long each time", OptionValue.WholeSeconds,
                r => RoundUp(r.DelaySeconds), (r, v) => r with { DelaySeconds = v > 0 ? v : null }),
            rows.Number("--retry-max-time <seconds>", "Start no retry after this time", OptionValue.WholeSeconds,
                r => RoundUp(r.MaxSeconds), (r, v) => r with { MaxSeconds = v > 0 ? v : null }),
            rows.Flag("--retry-connrefused", "Also retry a refused connection",
                r => r.ConnectionRefused, (r, on) => r with { ConnectionRefused = on }),
            rows.Flag("--retry-all-errors", "Retry after any error", r => r.AllErrors, (r, on) => r with { AllErrors = on }),
        ];
    }

    public static CurlOption[] Limits()
    {
        var rows = new Rows<LimitOptions>(OptionGroup.Transfer, null, r => r.Limits, (r, v) => r with { Limits = v });
        return
        [
            rows.Seconds("-m, --max-time <seconds>", "Give each attempt this long",
                l => l.MaxSeconds, (l, v) => l with { MaxSeconds = v > 0 ? v : null }),
            rows.Seconds("--connect-timeout <seconds>", "Give connecting this long",
                l => l.ConnectSeconds, (l, v) => l with { ConnectSeconds = v > 0 ? v : null }),
            rows.Number("--limit-rate <speed>", "Move at most this many bytes a second", OptionValue.Size,
                l => l.BytesPerSecond, (l, v) => l with { BytesPerSecond = v > 0 ? v : null }),
            rows.Number("-Y, --speed-limit <speed>", "Give up below this many bytes a second", OptionValue.Count,
                l => l.LowSpeedBytes, (l, v) => l with { LowSpeedBytes = v }),
            rows.Number("-y, --speed-time <seconds>", "Give up after being slow for this long", OptionValue.WholeSeconds,
                l => l.LowSpeedSeconds, (l, v) => l with { LowSpeedSeconds = (int?)v }),
            rows.Number("--max-filesize <bytes>", "Refuse a larger download", OptionValue.Size,
                l => l.MaxFileSize, (l, v) => l with { MaxFileSize = v > 0 ? v : null }),
            rows.Text("--proto <protocols>", "Allow or deny protocols", l => l.Protocols, (l, v) => l with { Protocols = v })
                with { Check = OptionValue.CheckProtocols },
            rows.Flag("--disallow-username-in-url", "Refuse a URL that holds a user name",
                l => l.DisallowUserInUrl, (l, on) => l with { DisallowUserInUrl = on }),
        ];
    }

    public static CurlOption[] Content()
    {
        var rows = new Rows<ContentOptions>(
            OptionGroup.Transfer, "http ftp sftp file", r => r.Content, (r, v) => r with { Content = v });
        return
        [
            rows.Text("-r, --range <range>", "Fetch only these bytes",
                c => c.Range, (c, v) => c with { Range = OptionValue.Range(v) })
                with { Check = OptionValue.CheckRange },
            rows.Text("-C, --continue-at <offset>", "Resume at this byte; - works it out",
                c => c.ResumeFrom == -1 ? "-" : c.ResumeFrom?.ToString(CultureInfo.InvariantCulture),
                (c, v) => c with { ResumeFrom = v switch { null => null, "-" => -1, _ => OptionValue.Count(v) } }),
            rows.Text("-z, --time-cond <time>", "Fetch only if changed since this date or file",
                c => c.TimeCondition, (c, v) => c with { TimeCondition = v }) with { Protocols = "http ftp file" },
            rows.Flag("--crlf", "Upload LF as CRLF", c => c.Crlf, (c, on) => c with { Crlf = on })
                with { Group = OptionGroup.Upload, Protocols = "http ftp smtp" },
        ];
    }

    /// <summary>curl takes only whole seconds for these.</summary>
    private static long? RoundUp(double? seconds) => seconds is { } value ? (long)Math.Ceiling(value) : null;
}
