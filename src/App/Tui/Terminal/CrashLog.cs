using System.Runtime.InteropServices;
using System.Text;
using Workbench.Engine;

namespace Workbench.App.Tui.Terminal;

/// <summary>
/// Records where the program failed. Exception messages are left out, because they quote URLs, headers and bodies.
/// </summary>
internal static class CrashLog
{
    public static string Describe(Exception error)
    {
        var log = new StringBuilder($"workbench {Product.Version} on {RuntimeInformation.RuntimeIdentifier}\n");
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            log.Append(cause == error ? "" : "caused by ").AppendLine(cause.GetType().FullName).AppendLine(cause.StackTrace);
        }

        return log.ToString();
    }

    /// <summary>Writes a file that only the user can read, and returns its path. Null when that fails too.</summary>
    public static string? Write(Exception error)
    {
        var path = Path.Combine(Path.GetTempPath(), $"workbench-crash-{Guid.NewGuid().ToString("N")[..8]}.log");
        try
        {
            using var file = new StreamWriter(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            });
            file.Write(Describe(error));
            return path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
