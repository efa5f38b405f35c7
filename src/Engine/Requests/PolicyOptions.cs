namespace Workbench.Engine.Requests;

internal readonly record struct RedirectOptions
{
    public const int DefaultMax = 50;

    public bool Follow { get; init; }

    /// <summary>-1 is no limit.</summary>
    public int? Max { get; init; }

    public bool KeepPostOn301 { get; init; }
    public bool KeepPostOn302 { get; init; }
    public bool KeepPostOn303 { get; init; }

    /// <summary>--location-trusted: credentials and explicit cookies go to every host.</summary>
    public bool Trusted { get; init; }

    /// <summary>--follow: a method set with -X also changes as RFC 9110 says.</summary>
    public bool ResetsMethod { get; init; }

    /// <summary>--proto-redir, in curl's syntax.</summary>
    public string? Protocols { get; init; }
}

internal readonly record struct RetryOptions
{
    public const int DefaultCount = 3;

    public bool Enabled { get; init; }
    public int? Count { get; init; }

    /// <summary>A fixed wait. Without one, the wait starts at a second and doubles.</summary>
    public double? DelaySeconds { get; init; }

    public double? MaxSeconds { get; init; }
    public bool ConnectionRefused { get; init; }
    public bool AllErrors { get; init; }
}

internal readonly record struct LimitOptions
{
    /// <summary>-m: for each attempt, with its redirects.</summary>
    public double? MaxSeconds { get; init; }

    public double? ConnectSeconds { get; init; }

    /// <summary>--limit-rate</summary>
    public long? BytesPerSecond { get; init; }

    /// <summary>--speed-limit</summary>
    public long? LowSpeedBytes { get; init; }

    /// <summary>--speed-time</summary>
    public int? LowSpeedSeconds { get; init; }

    public long? MaxFileSize { get; init; }

    /// <summary>--proto, in curl's syntax.</summary>
    public string? Protocols { get; init; }

    public bool DisallowUserInUrl { get; init; }
}
