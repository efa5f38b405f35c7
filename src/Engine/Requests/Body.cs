namespace Workbench.Engine.Requests;

/// <summary>What is sent. <see cref="Kind"/> says which properties apply; the rest are kept for switching back.</summary>
internal readonly record struct Body
{
    public BodyKind Kind { get; init; }
    public string? Text { get; init; }

    /// <summary>The JSON variables of a GraphQL query.</summary>
    public string? Variables { get; init; }

    /// <summary>A file name, or <c>-</c> for standard input.</summary>
    public string? Path { get; init; }

    public ValueList<Field> Fields { get; init; }
    public ValueList<FormPart> Parts { get; init; }
    public ValueList<DataPiece> Pieces { get; init; }

    /// <summary>Whether it brings the Content-Type and Accept headers of --json.</summary>
    public bool IsJson() =>
        Kind is BodyKind.Json or BodyKind.GraphQl || (Kind == BodyKind.Data && Pieces.Any(piece => piece.Kind == DataKind.Json));
}

internal enum BodyKind
{
    None,

    /// <summary>A POST of no bytes and no Content-Type.</summary>
    Empty,

    /// <summary><see cref="Body.Text"/>, as --data-raw sends it: labelled as a form unless a header says otherwise.</summary>
    Text,

    /// <summary><see cref="Body.Text"/>, as --json sends it.</summary>
    Json,

    /// <summary><see cref="Body.Fields"/>, names and values URL-encoded.</summary>
    Form,

    /// <summary><see cref="Body.Parts"/>, as -F sends them.</summary>
    Multipart,

    /// <summary><see cref="Body.Path"/>, as --data-binary @file sends it.</summary>
    File,

    /// <summary><see cref="Body.Text"/> and <see cref="Body.Variables"/>, wrapped in JSON.</summary>
    GraphQl,

    /// <summary><see cref="Body.Pieces"/>: any mix of curl's --data options.</summary>
    Data,

    /// <summary><see cref="Body.Path"/>, as -T sends it.</summary>
    Upload,
}

/// <summary>The argument of one --data option, in curl's syntax; an <c>@file</c> is read when the request is sent.</summary>
internal sealed record DataPiece(DataKind Kind = DataKind.Ascii, string Value = "");

internal enum DataKind { Ascii, Binary, Raw, UrlEncode, Json }

/// <summary>
/// One part of a multipart body. <paramref name="Value"/> is text or a path, as <paramref name="Source"/> says.
/// </summary>
internal sealed record FormPart(string Name = "", string Value = "", PartSource Source = PartSource.Text)
{
    public string? ContentType { get; init; }
    public string? FileName { get; init; }

    /// <summary>A transfer encoding: binary, 8bit, 7bit, base64 or quoted-printable.</summary>
    public string? Encoder { get; init; }

    /// <summary>Whole header lines.</summary>
    public ValueList<string> Headers { get; init; }

    public ValueList<FormPart> Parts { get; init; }
    public bool Disabled { get; init; }
}

internal enum PartSource
{
    Text,

    /// <summary><c>name=@path</c>: a file upload.</summary>
    File,

    /// <summary><c>name=&lt;path</c>: a text field read from a file.</summary>
    FileContent,

    /// <summary>A nested multipart made of <see cref="FormPart.Parts"/>.</summary>
    Group,
}
