using System.Runtime.InteropServices;

namespace Workbench.Engine.Connections.Tls;

/// <summary>Process-wide settings that .NET reads once, before its first handshake.</summary>
internal static partial class TlsRuntime
{
    private static readonly Lazy<bool> Prepared = new(() =>
    {
        AppContext.SetSwitch("System.Net.EnableSslKeyLogging", true);
        Hide("SSL_CERT_FILE");
        Hide("SSL_CERT_DIR");
        return true;
    });

    public static void Prepare() => _ = Prepared.Value;

    /// <summary>
    /// .NET parses the whole system trust store for any handshake, even one that does not use it, and that takes longer than all
    /// the rest of a request. So the C environment points it at nothing, and <see cref="TrustStore"/> supplies the roots.
    /// Setting the managed variable first makes .NET keep its own copy of the environment, in which the user's value lives on:
    /// <see cref="Environment"/> and child processes started by <see cref="System.Diagnostics.Process"/> see that copy.
    /// </summary>
    private static void Hide(string variable)
    {
        Environment.SetEnvironmentVariable(variable, Environment.GetEnvironmentVariable(variable));
        _ = SetEnv(variable, "/dev/null/none", overwrite: 1);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnv(string name, string value, int overwrite);
}
