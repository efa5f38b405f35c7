using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Output;

/// <summary>
/// Where one transfer's output goes: to standard output, a file, or nowhere. A file is opened by its first byte, so that a
/// transfer that fails early leaves an older one alone.
/// </summary>
internal sealed class BodyOutput(Request request, CurlConsole console)
{
    private const string CannotPrepare = "Failed writing received data to disk/application";
    private const string CannotWrite = "Failure writing output to destination";

    /// <summary>How far into the output a zero byte is taken as the sign of a binary body.</summary>
    private const int BinaryWindow = 2000;

    private readonly ValueList<CommandOption> _options = request.CommandOptions;
    private readonly bool _isDiscarded = request.CommandOptions.Has("out-null");
    private readonly bool _isUnbuffered = request.CommandOptions.Has("no-buffer");
    private OutputFile? _file;
    private string? _name;
    private bool _takesServerName;
    private long _written;
    private long _bodyBytes;

    public string? Path => _file?.Path ?? (_name is null or "" ? null : InFolder(_name));
    public bool IsTerminal => _name is null && !_isDiscarded && console.Output.IsTerminal;

    /// <summary>Whether the transfer was stopped to spare the terminal. Its warning then stands in for the error line.</summary>
    public bool RefusedBinary { get; private set; }

    /// <summary>Works out the file's name, and returns the request with the offset that <c>-C -</c> stands for.</summary>
    /// <exception cref="TransferException">There is no name, or no place for the file.</exception>
    public Request Prepare()
    {
        var isRemote = _options.Has("remote-name");
        _name = isRemote ? RemoteName.Of(request) : _options.ValueOf("output") is not "-" and var given ? given : null;
        _takesServerName = isRemote && _options.Has("remote-header-name");
        try
        {
            if (_name == "" && !_takesServerName)
            {
                throw new IOException("Remote file name has no length!");
            }

            if (_name is not null && _options.Has("create-dirs"))
            {
                OutputFile.CreateFolders(InFolder(_name));
            }
        }
        catch (IOException error)
        {
            console.Say("curl: " + error.Message);
            throw new TransferException(ErrorCode.WriteFailed, CannotPrepare);
        }

        return request.Content.ResumeFrom is null || request.Body.Kind == BodyKind.Upload ? request : Resume();
    }

    /// <summary>-J. The first name that the server gives counts, and never replaces a file unless --clobber says so.</summary>
    public void LookForName(ReadOnlySpan<byte> headerLine)
    {
        if (_takesServerName && _file is null && RemoteName.InHeader(headerLine) is { } name)
        {
            _name = name;
            Open(_options.Has("clobber") ? WhenTaken.Overwrite : WhenTaken.Fail, "Failed writing header");
        }
    }

    public void WriteHeader(ReadOnlySpan<byte> line)
    {
        var colon = line.IndexOf((byte)':');
        var isBold = colon > 0 && IsTerminal && !_options.Has("no-styled-output");
        var shown = isBold ? [.. "\e[1m"u8, .. line[..colon], .. "\e[0m"u8, .. line[colon..]] : line;
        Write(shown, flush: line.Length <= 2 && IsTerminal);
    }

    /// <param name="isLive">Whether a person may be waiting for each piece.</param>
    public void WriteBody(ReadOnlySpan<byte> bytes, bool isLive)
    {
        if (_bodyBytes < BinaryWindow && IsTerminal && !_options.Has("output") && bytes.Contains((byte)0))
        {
            console.Warn("Binary output can mess up your terminal. Use \"--output -\" to tell curl to output it to your "
                + "terminal anyway, or consider \"--output <FILE>\" to save to a file.");
            RefusedBinary = true;
            throw new TransferException(ErrorCode.WriteFailed, CannotWrite);
        }

        Write(bytes, flush: isLive || IsTerminal);
        _bodyBytes += bytes.Length;
    }

    /// <summary>Before a retry: once any body was written, the file starts over. Standard output cannot be taken back.</summary>
    public void Rewind()
    {
        Write([], flush: true);
        if (_file is not null && _bodyBytes > 0)
        {
            console.Say($"Throwing away {_bodyBytes} bytes");
            _file.Descriptor.TakeBack(_written);
            (_written, _bodyBytes) = (0, 0);
        }
    }

    /// <summary>Completes and closes the output. Returns the transfer's error, or the one that arose here.</summary>
    public TransferError? Finish(TransferResult result)
    {
        var error = result.Error;
        try
        {
            // An empty body still makes a file, but "not modified" must not empty the one that is there.
            if (error is null && _name is not null && !result.ConditionUnmet && result.Status != 304)
            {
                Open(WhenTaken.Overwrite, CannotWrite);
            }

            Write([], flush: true);
        }
        catch (TransferException failure)
        {
            error ??= failure.Error;
        }

        using var file = _file;
        if (file is not null && error is null)
        {
            Describe(file, result);
        }
        else if (_options.Has("remove-on-error"))
        {
            file?.Remove();
        }

        return error;
    }

    private string InFolder(string name) => _options.ValueOf("output-dir") is [_, ..] folder ? $"{folder}/{name}" : name;

    private Request Resume()
    {
        var offset = request.Content.ResumeFrom == -1 ? OutputFile.LengthOf(Path) : request.Content.ResumeFrom;
        if (offset > 0 && _name is not null)
        {
            Open(WhenTaken.Append, CannotPrepare);
        }

        return request with { Content = request.Content with { ResumeFrom = offset > 0 ? offset : null } };
    }

    private OutputFile Open(WhenTaken whenTaken, string failure)
    {
        var path = InFolder(_name!);
        var numbers = whenTaken != WhenTaken.Append && _options.Has("no-clobber");
        try
        {
            return _file ??= OutputFile.Open(_name == "" ? "" : path, numbers ? WhenTaken.Number : whenTaken);
        }
        catch (IOException error)
        {
            console.Warn(_name == "" ? "Remote filename has no length!" : $"Failed to open the file {path}: {error.Message}");
            throw new TransferException(ErrorCode.WriteFailed, failure);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes, bool flush)
    {
        Descriptor? target = _isDiscarded ? null
            : _name is null ? console.Output
            : _file?.Descriptor ?? (bytes.IsEmpty ? null : Open(WhenTaken.Overwrite, CannotWrite).Descriptor);
        try
        {
            target?.Write(bytes);
            _written += bytes.Length;
            if (flush || _isUnbuffered)
            {
                target?.Flush();
            }
        }
        catch (IOException)
        {
            throw new TransferException(ErrorCode.WriteFailed, CannotWrite);
        }
    }

    private void Describe(OutputFile file, TransferResult result)
    {
        if (_options.Has("xattr"))
        {
            Try("Error setting extended attributes on", () => file.SetOrigin(request, result));
        }

        if (_options.Has("remote-time") && result.FileTime is { } time)
        {
            Try("Failed to set the time of", () => file.SetTime(time));
        }

        void Try(string failure, Action change)
        {
            try
            {
                change();
            }
            catch (Exception error) when (LocalFile.IsFault(error))
            {
                console.Warn($"{failure} '{file.Path}': {error.Message}");
            }
        }
    }
}
