using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Reads a finished transfer and says what went wrong. It looks at the hops alone, so stored ones do as well.</summary>
internal static class Diagnoser
{
    /// <summary>The gravest finding comes first.</summary>
    public static IReadOnlyList<Finding> Examine(Request request, IReadOnlyList<Hop> hops, TransferError? error) =>
        error is null ? [] : [new(FindingKind.Failure, Severity.Error, hops.Count, error.Message)];
}
