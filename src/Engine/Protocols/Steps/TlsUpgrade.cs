using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>The rule of --ssl and --ssl-reqd, which is the same in every protocol that can turn TLS on part-way.</summary>
internal static class TlsUpgrade
{
    /// <param name="ask">Asks the server, and says whether it agreed.</param>
    /// <returns>Whether TLS was turned on just now.</returns>
    public static async Task<bool> RunAsync(StepConnection connection, string step, bool isOffered, Func<Task<bool>> ask)
    {
        var (log, mode) = (connection.Log, connection.Log.Options.StartTls);
        if (mode == StartTls.Off || connection.IsSecure)
        {
            return false;
        }

        if (isOffered)
        {
            log.Begin(step);
            if (await ask())
            {
                await connection.SecureAsync();
                return true;
            }
        }

        var problem = isOffered ? $"the server refused {step}" : $"the server does not offer {step}";
        if (mode != StartTls.Try)
        {
            throw new TransferException(ErrorCode.TlsRequired, $"Requested SSL level failed: {problem}");
        }

        log.Note($"Going on in clear text: {problem}");
        return false;
    }
}
