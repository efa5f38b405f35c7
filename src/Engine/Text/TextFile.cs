using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Workbench.Engine.Text;

/// <summary>
/// Reads text as people really save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line ends.
/// The result has no mark, and LF alone ends its lines. A file does not say which legacy code page it is in, so none is guessed.
/// </summary>
internal static class TextFile
{
    public const int MaxBytes = 100 << 20;

    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    /// <inheritdoc cref="Decode"/>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="UnauthorizedAccessException">The file is a folder, or reading it is not permitted.</exception>
    public static string Read(string path, bool keepRawBytes = false)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Decode(ReadBytes(file, path), path, keepRawBytes);
    }

    /// <summary>Reads to the end, but refuses more than <see cref="MaxBytes"/>, since a pipe or device may never end.</summary>
    public static byte[] ReadBytes(Stream source, string name)
    {
        var known = source.CanSeek ? source.Length : 0;
        var bytes = new MemoryStream(known <= MaxBytes ? (int)known : throw TooLarge(name));
        var buffer = new byte[16 * 1024];
        while (source.Read(buffer) is > 0 and var count)
        {
            bytes.Write(buffer, 0, bytes.Length + count <= MaxBytes ? count : throw TooLarge(name));
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    /// <param name="keepRawBytes">
    /// Carry bytes that are not UTF-8 through as <see cref="RawText"/>, for files whose bytes curl sends as they are.
    /// </param>
    /// <param name="codePage">The encoding that the user named, for a file with no byte-order mark.</param>
    /// <exception cref="InvalidDataException">It is not text. The message names the file, the line and the way out.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string name, bool keepRawBytes = false, Encoding? codePage = null)
    {
        if (bytes.Length > MaxBytes)
        {
            throw TooLarge(name);
        }

        var encoding = WideEncoding(bytes) ?? (bytes.StartsWith("\uFEFF"u8) ? null : codePage);
        var text = encoding is not null ? DecodeAs(encoding, bytes, name)
            : keepRawBytes || Utf8.IsValid(bytes) ? RawText.Decode(bytes)
            : throw (bytes.Contains((byte)0) ? NotText(name) : NotUtf8(bytes, name));
        if (text.Contains('\0'))
        {
            throw NotText(name);
        }

        // Files that were joined together have a mark at the start of each part.
        return text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile)
            .Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n').Replace("\n" + ByteOrderMark, "\n");
    }

    /// <summary>Finds an encoding by a name such as <c>windows-1252</c> or <c>shift_jis</c>; null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        var (writing, reading) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name, writing, reading)
                ?? Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Without a mark, the zeros beside a first ASCII character give the width and the byte order away.</summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => new UTF32Encoding(false, false, throwOnInvalidCharacters: true),
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(true, false, throwOnInvalidCharacters: true),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => new UnicodeEncoding(false, false, throwOnInvalidBytes: true),
        [0xFE, 0xFF, ..] or [0, > 0, ..] => new UnicodeEncoding(true, false, throwOnInvalidBytes: true),
        _ => null,
    };

    private static string DecodeAs(Encoding encoding, ReadOnlySpan<byte> bytes, string name)
    {
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidDataException($"{name}: the file is not valid {encoding.WebName}. Save it again as UTF-8.");
        }
    }

    private static InvalidDataException NotUtf8(ReadOnlySpan<byte> bytes, string name)
    {
        var at = 0;
        while (Rune.DecodeFromUtf8(bytes[at..], out _, out var length) == OperationStatus.Done)
        {
            at += length;
        }

        var line = Math.Max(bytes[..at].Count((byte)'\n'), bytes[..at].Count((byte)'\r')) + 1;
        return new($"{name}:{line}: byte 0x{bytes[at]:X2} is not UTF-8, so the file's encoding is probably a legacy code page. "
            + "Save it as UTF-8, or convert it, for example with iconv -f windows-1252 -t utf-8.");
    }

    private static InvalidDataException NotText(string name) =>
        new($"{name}: this is not a text file, as it holds NUL bytes. If it is an archive, unpack it first.");

    private static InvalidDataException TooLarge(string name) =>
        new($"{name}: the file is larger than the limit of {MaxBytes >> 20} MiB. Split it into smaller files.");
}
