using System.Text;
using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl;

/// <summary>The standard streams of one curl command, and its messages in curl's forms.</summary>
internal sealed class CurlConsole
{
    private const int Columns = 79;

    private MemoryStream? _wholeInput;

    public Descriptor Input { get; } = new(0);
    public Descriptor Output { get; init; } = new(1);
    public Descriptor Error { get; private set; } = new(2);

    /// <summary>-s</summary>
    public bool IsSilent { get; set; }

    /// <summary>-S</summary>
    public bool ShowsErrors { get; set; }

    public CurlHost Host => new() { StandardInput = () => Input, Warn = Warn, RedirectErrors = RedirectErrors };

    /// <summary>All of standard input, from its start each time, for a body that several URLs send.</summary>
    public Stream ReplayInput()
    {
        lock (Input)
        {
            if (_wholeInput is null)
            {
                var copy = new MemoryStream();
                try
                {
                    Input.CopyTo(copy);
                }
                catch (IOException error)
                {
                    throw new TransferException(ErrorCode.ReadFailed, $"Failed to read standard input: {error.Message}");
                }

                _wholeInput = copy;
            }

            return new MemoryStream(_wholeInput.GetBuffer(), 0, (int)_wholeInput.Length, writable: false);
        }
    }

    public void Warn(string text) => Wrapped("Warning: ", text);

    public void Note(string text) => Wrapped("Note: ", text);

    /// <summary>A line with no prefix, which -s mutes.</summary>
    public void Say(string text) => Print(IsSilent ? "" : Lines(text));

    public void Report(TransferError error)
    {
        var advice = error.Code != ErrorCode.PeerNotVerified ? "" : """
            More details here: https://curl.se/docs/sslcerts.html

            curl failed to verify the legitimacy of the server and therefore could not
            establish a secure connection to it. To learn more about this situation and
            how to fix it, please visit the web page mentioned above.

            """;
        Print(IsSilent && !ShowsErrors ? "" : $"curl: ({(int)error.Code}) {Printable.Of(error.Message)}\n{advice}");
    }

    public void Report(CurlUsageException error)
    {
        if (error.IsTransferError)
        {
            Print(IsSilent && !ShowsErrors ? "" : Lines("curl: " + error.Message));
            return;
        }

        Print(Lines($"{(error.Detail is null ? "" : $"curl: {error.Detail}\n")}curl: {error.Message}"));
        PointToHelp();
    }

    public void PointToHelp() => Print("curl: try 'curl --help' or 'curl --manual' for more information\n");

    /// <summary>A message may quote a server, so it gets to the terminal only as text.</summary>
    private static string Lines(string text) => string.Concat(text.Split('\n').Select(line => Printable.Of(line) + "\n"));

    private void RedirectErrors(string path)
    {
        try
        {
            // A descriptor that does not own the file, which so stays open to the end whoever borrows it.
            Error = path == "-" ? Output : new(Descriptor.Open(path, "w").Number);
        }
        catch (IOException)
        {
            Warn($"Failed to open {path}!");
        }
    }

    private void Wrapped(string prefix, string text)
    {
        var (lines, width) = (new StringBuilder(), Columns - prefix.Length);
        var rest = Printable.Of(text).AsSpan();
        while (rest.Length > width)
        {
            var length = rest[..width].LastIndexOf(' ') is > 0 and var space ? space + 1 : width;
            lines.Append(prefix).Append(rest[..length]).Append('\n');
            rest = rest[length..];
        }

        Print(IsSilent ? "" : $"{lines}{prefix}{rest}\n");
    }

    private void Print(string text) => Error.Print(text);
}
