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

        string[] secrets = [.. Secrets.ValuesOf(request)];
        string Redact(string text) => Secrets.Scrub(string.Join(' ', text.Split(' ').Select(Secrets.MaskUrl)), secrets);
        return new(
            result with
            {
                Hops = [.. result.Hops.Select(hop => Secrets.Redact(hop, secrets))],
                EffectiveUrl = Redact(result.EffectiveUrl),
                Error = result.Error is { } error ? error with { Message = Redact(error.Message) } : null,
            },
            [.. findings.Select(finding => finding with { Text = Redact(finding.Text) })]);
    }
}
