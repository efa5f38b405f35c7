using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Curl;

/// <summary>
/// The process that a command line runs in. A pasted or imported command has none, and so cannot make the parser read a file,
/// standard input or the environment.
/// </summary>
internal sealed class CurlHost
{
    public Func<string, string?> GetVariable { get; init; } = Environment.GetEnvironmentVariable;

    public Func<Stream> StandardInput { get; init; } = () => Stream.Null;

    /// <summary>Gets each warning as it arises, unless -s came before it.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>--stderr takes effect at once: later warnings and usage errors already go to its file.</summary>
    public Action<string>? RedirectErrors { get; init; }

    /// <summary>The bytes of a file, or of standard input for <c>-</c>. Null when it is unreadable or endless.</summary>
    public byte[]? Read(string path)
    {
        try
        {
            using var file = path == "-" ? null : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            return TextFile.ReadBytes(file ?? StandardInput(), path);
        }
        catch (Exception error) when (LocalFile.IsFault(error) || error is InvalidDataException)
        {
            return null;
        }
    }
}
