using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Something that the hops of a transfer show to be wrong or risky, in whole sentences.</summary>
/// <param name="Hop">The number of the hop that shows it.</param>
internal sealed record Finding(FindingKind Kind, Severity Severity, int Hop, string Text, Fix? Fix = null);

/// <summary>A change of settings that cures a finding.</summary>
/// <param name="Label">An imperative, such as <c>Trust redirects</c>.</param>
/// <param name="Option">The curl option that does the same, where there is one.</param>
internal sealed record Fix(FixKind Kind, string Label, string? Option, Func<Request, Request> Apply);

/// <summary>Each has one key on the screen, so a transfer is offered at most one fix of a kind.</summary>
internal enum FixKind { TrustRedirects, KeepPost, Auth, Insecure, Tls, Limit, NoRetry, Cookies }

internal enum Severity { Error, Warning, Note }

internal enum FindingKind
{
    Failure,
    Certificate,
    Loop,
    RedirectLimit,
    CredentialsDropped,
    PostBecameGet,
    Downgrade,
    ClearText,
    OtherScheme,
    ProxyRefused,
    Unauthorized,
    Forbidden,
    BasicNewline,
    NoNetrcEntry,
    NetrcReadable,
    LoginPage,
    RetriesUsedUp,
    UnsafeRetry,
}
