using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Cli.Trace;

/// <summary>A finished transfer with its diagnosis, ready to print.</summary>
internal sealed record TransferTrace(TransferResult Result, IReadOnlyList<Finding> Findings)
{
    public static TransferTrace Of(Request request, TransferResult result, bool withSecrets)
    {
        var findings = Diagnoser.Examine(request, result.Hops, result.Error);
        if (withSecrets)
        {
            return new(result, findings);
        }

        var (redacted, secrets) = Redaction.Of(result, Secrets.ValuesOf(request), bodyLimit: 0);
        return new(redacted, [.. findings.Select(finding => finding with { Text = Redaction.Text(finding.Text, secrets) })]);
    }
}
