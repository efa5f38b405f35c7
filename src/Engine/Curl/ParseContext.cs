using Workbench.Engine.Text;

namespace Workbench.Engine.Curl;

/// <summary>Where the parts of the parser send their warnings, and the one door through which they read files.</summary>
internal sealed class ParseContext(CurlHost? host)
{
    private readonly List<string> _notices = [];

    public CurlHost? Host { get; } = host;
    public IReadOnlyList<string> Notices => _notices;
    public bool IsSilent { get; set; }

    public void Warn(string text)
    {
        _notices.Add(text);
        if (!IsSilent)
        {
            Host?.Warn?.Invoke(text);
        }
    }

    /// <summary>Tells of something that curl drops without a word. A person who pastes a command should still know.</summary>
    public void Mention(string text) => _notices.Add(text);

    /// <summary>The text of a file of options or headers. Null, after a warning, when it is missing or may not be read.</summary>
    public string? ReadText(string path, string warningIfMissing)
    {
        if (Host is null)
        {
            Mention($"The file {path} was not read, so what it holds is left out.");
            return null;
        }

        if (Host.Read(path) is { } bytes)
        {
            return Decode(bytes, path);
        }

        Warn(warningIfMissing);
        return null;
    }

    /// <summary>Bytes that are not UTF-8 stay as they are, because curl sends them so.</summary>
    public static string Decode(byte[] bytes, string name)
    {
        try
        {
            return TextFile.Decode(bytes, name, keepRawBytes: true);
        }
        catch (InvalidDataException error)
        {
            throw new CurlUsageException(error.Message, Transfers.ErrorCode.ReadFailed);
        }
    }
}
