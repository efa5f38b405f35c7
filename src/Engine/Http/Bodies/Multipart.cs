using System.Text;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Bodies;

/// <summary>Lays out the parts of -F as a form (RFC 7578) or, for mail, as a MIME message body (RFC 2046).</summary>
internal sealed class Multipart(BodyFiles files, bool backslashEscapes, bool isMail)
{
    /// <summary>The body's ContentType is the given one with the boundary added.</summary>
    public RequestBody Build(ValueList<FormPart> parts, string contentType)
    {
        var boundary = $"{new string('-', 24)}{Random.Shared.NextInt64():x16}";
        var isForm = IsType(contentType, "multipart/form-data");
        var pieces = new List<RequestBody>();
        foreach (var part in parts.Where(part => !part.Disabled))
        {
            var fileName = part.FileName ?? (part.Source == PartSource.File ? Path.GetFileName(part.Value) : null);
            var type = part.ContentType ?? HeaderOf(part, "Content-Type") ?? GuessType(part, fileName);
            var content = part.Source switch
            {
                PartSource.Group => Build(part.Parts, type!),
                PartSource.Text => RequestBody.Of(part.Value),
                _ => files.Whole(part.Value),
            };
            var head = Head(part, fileName, content.ContentType ?? type, isForm);
            pieces.AddRange(RequestBody.Of($"--{boundary}\r\n{head}\r\n"), Encode(content, part.Encoder), RequestBody.Of("\r\n"));
        }

        pieces.Add(RequestBody.Of($"--{boundary}--\r\n"));
        return RequestBody.Concat(pieces) with { ContentType = $"{contentType}; boundary={boundary}" };
    }

    private static bool IsType(string contentType, string type) =>
        contentType.Split(';', ' ')[0].Equals(type, StringComparison.OrdinalIgnoreCase);

    private static bool IsHeader(string line, string name) => line.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase);

    private static string? HeaderOf(FormPart part, string name) =>
        part.Headers.FirstOrDefault(line => IsHeader(line, name))?[(name.Length + 1)..].TrimStart();

    private static string? TypeByExtension(string? name) => Path.GetExtension(name)?.ToLowerInvariant() switch
    {
        ".gif" => "image/gif",
        ".jpg" or ".jpeg" => "image/jpeg",
        ".png" => "image/png",
        ".svg" => "image/svg+xml",
        ".txt" => "text/plain",
        ".htm" or ".html" => "text/html",
        ".pdf" => "application/pdf",
        ".xml" => "application/xml",
        _ => null,
    };

    private static RequestBody Encode(RequestBody content, string? encoder) => encoder?.ToLowerInvariant() switch
    {
        null or "binary" or "8bit" => content,
        "7bit" => Ascii.IsValid(content.ReadAll())
            ? content
            : throw new TransferException(ErrorCode.ReadFailed, "A part with the 7bit encoder holds bytes above 127"),
        "base64" => RequestBody.Of(Convert.ToBase64String(content.ReadAll(), Base64FormattingOptions.InsertLineBreaks)),

        // curl does not know this length in advance, and so sends the form in chunks.
        "quoted-printable" => RequestBody.Of(QuotedPrintable(content.ReadAll())) with { Length = null },
        _ => throw new TransferException(ErrorCode.BadArgument, $"Unknown form encoder '{encoder}'"),
    };

    /// <summary>RFC 2045, 6.7.</summary>
    private static string QuotedPrintable(ReadOnlySpan<byte> bytes)
    {
        const int MaxLine = 76;
        var text = new StringBuilder();
        for (int at = 0, column = 0; at < bytes.Length; at++)
        {
            if (bytes[at..].StartsWith("\r\n"u8))
            {
                text.Append("\r\n");
                (at, column) = (at + 1, 0);
                continue;
            }

            var endsLine = at + 1 == bytes.Length || bytes[(at + 1)..].StartsWith("\r\n"u8);
            var isPlain = bytes[at] is > 32 and < 127 and not (byte)'=' || (bytes[at] is 9 or 32 && !endsLine);
            var unit = isPlain ? ((char)bytes[at]).ToString() : $"={bytes[at]:X2}";
            if (column + unit.Length > (endsLine ? MaxLine : MaxLine - 1))
            {
                text.Append("=\r\n");
                column = 0;
            }

            text.Append(unit);
            column += unit.Length;
        }

        return text.ToString();
    }

    private string? GuessType(FormPart part, string? fileName)
    {
        var isOnDisk = part.Source is PartSource.File or PartSource.FileContent && part.Value != "-";
        var type = part.Source == PartSource.Group ? "multipart/mixed" : TypeByExtension(fileName);
        type ??= isOnDisk ? TypeByExtension(part.Value) ?? (fileName is null ? null : "application/octet-stream") : null;
        return type == "text/plain" && (isMail || fileName is null) ? null : type;
    }

    private string Head(FormPart part, string? fileName, string? type, bool isForm)
    {
        var lines = new List<string>();
        if (HeaderOf(part, "Content-Disposition") is null && (isForm || part.Name != "" || fileName is not null))
        {
            lines.Add($"Content-Disposition: {(isForm ? "form-data" : "attachment")}"
                + (part.Name == "" ? "" : $"; name=\"{Escape(part.Name)}\"")
                + (fileName is null ? "" : $"; filename=\"{Escape(fileName)}\""));
        }

        if (type is not null)
        {
            lines.Add($"Content-Type: {type}");
        }

        var encoding = part.Encoder?.ToLowerInvariant()
            ?? (isMail && type is not null && part.Source != PartSource.Group ? "8bit" : null);
        if (encoding is not null && HeaderOf(part, "Content-Transfer-Encoding") is null)
        {
            lines.Add($"Content-Transfer-Encoding: {encoding}");
        }

        lines.AddRange(part.Headers.Where(line => !IsHeader(line, "Content-Type")));
        return string.Concat(lines.Select(line => line + "\r\n"));
    }

    private string Escape(string name) => backslashEscapes
        ? name.Replace("\\", "\\\\").Replace("\"", "\\\"")
        : name.Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A");
}
