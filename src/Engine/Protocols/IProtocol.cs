using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols;

/// <summary>A protocol other than HTTP. The transfer loop supplies credentials, time limits and retries around it.</summary>
internal interface IProtocol
{
    /// <summary>Runs one attempt, a hop for each step, and throws <see cref="TransferException"/> when it fails.</summary>
    Task RunAsync(TransferContext context);
}
