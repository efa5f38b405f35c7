using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Reads a finished transfer and says what went wrong. It looks at the hops alone, so stored ones do as well.</summary>
internal static class Diagnoser
{
    /// <summary>The gravest finding comes first. A transfer that failed always has one.</summary>
    public static IReadOnlyList<Finding> Examine(Request request, IReadOnlyList<Hop> hops, TransferError? error)
    {
        var evidence = new Evidence(request, hops, error);
        List<Finding> findings =
        [
            .. CertificateRules.Apply(evidence),
            .. RedirectRules.Apply(evidence),
            .. AuthRules.Apply(evidence),
            .. ExposureRules.Apply(evidence),
            .. RetryRules.Apply(evidence),
            .. LoginPageRule.Apply(evidence),
        ];
        if (error is not null && !findings.Exists(finding => finding.Severity == Severity.Error))
        {
            var severity = error.Code == ErrorCode.Cancelled ? Severity.Warning : Severity.Error;
            findings.Insert(0,
                new(FindingKind.Failure, severity, hops.Count, PlainWords.Of(error, hops.Count > 0 ? hops[^1] : null)));
        }

        return OneFixOfEachKind(findings.OrderBy(finding => finding.Severity));
    }

    private static List<Finding> OneFixOfEachKind(IEnumerable<Finding> findings)
    {
        var offered = new HashSet<FixKind>();
        return [.. findings.Select(finding => finding.Fix is { } fix && !offered.Add(fix.Kind)
            ? finding with { Fix = null }
            : finding)];
    }
}
