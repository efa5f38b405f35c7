using Workbench.App.Cli.Curl.Reports;
using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Http;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl;

/// <summary>What the transfers between two --next options share: the -D file, the -w format, and curl's advice.</summary>
internal sealed class OperationRun(CurlOperation operation, CurlConsole console) : IDisposable
{
    private readonly Request _settings = operation.Settings;
    private readonly ValueList<CommandOption> _options = operation.Settings.CommandOptions;

    public Descriptor? HeaderFile { get; private set; }
    public WriteOut? WriteOut { get; private set; }
    public bool ShowsHeaders => _options.Has("include") || (_settings.HeadOnly && !_options.Has("no-include"));

    /// <exception cref="CurlUsageException">The options do not go together, or the -D file cannot be made.</exception>
    public IEnumerable<CurlTransfer> Transfers()
    {
        var transfers = operation.Transfers();
        if (_options.Has("remote-header-name") && (ShowsHeaders || _settings.Content.ResumeFrom == -1))
        {
            var other = ShowsHeaders ? "showing headers" : "--continue-at";
            throw new CurlUsageException($"{other} and --remote-header-name cannot be combined");
        }

        Advise();
        HeaderFile = OpenHeaderFile();
        WriteOut = _options.ValueOf("write-out") is { } format ? new(format, console) : null;
        return transfers;
    }

    public void Dispose() => HeaderFile?.Dispose();

    private Descriptor? OpenHeaderFile()
    {
        var path = _options.ValueOf("dump-header");
        try
        {
            return path switch { null => null, "-" => console.Output, "%" => console.Error, _ => Descriptor.Open(path, "w") };
        }
        catch (IOException error)
        {
            throw new CurlUsageException($"(23) Failed to open {path}: {error.Message}", ErrorCode.WriteFailed)
            {
                IsTransferError = true,
            };
        }
    }

    private void Advise()
    {
        if (_settings.Content.TimeCondition is { } condition && TimeCondition.Parse(condition) is null)
        {
            console.Warn("Illegal date format for -z, --time-cond (and not a file name). Disabling time condition. "
                + "See curl_getdate(3) for valid date syntax.");
        }

        var upload = operation.Slots[0].Upload;
        if (upload is "-" or "."
            && (_settings.Auth.Schemes.HasFlag(AuthSchemes.Any) || _settings.Proxy.Schemes == AuthSchemes.Any))
        {
            console.Warn("Using --anyauth or --proxy-anyauth with upload from stdin involves a big risk of it not working. "
                + "Use a temporary file or a fixed auth type instead!");
        }

        if (_settings.Method is { } method)
        {
            var implied = upload is [_, ..] ? "PUT" : (_settings with { Method = null }).EffectiveMethod();
            AdviseOnMethod(method.ToUpperInvariant(), implied);
        }

        if (operation.HasSpareOutputs)
        {
            console.Warn("Got more output options than URLs");
        }
    }

    private void AdviseOnMethod(string method, string implied)
    {
        if (method == implied && (_options.Has("verbose") || _options.Has("trace") || _options.Has("trace-ascii")))
        {
            console.Note($"Unnecessary use of -X or --request, {implied} is already inferred.");
        }
        else if (method == "HEAD" && implied != "HEAD")
        {
            console.Warn("Setting custom HTTP method to HEAD with -X/--request may not work the way you want. "
                + "Consider using -I/--head instead.");
        }
    }
}
