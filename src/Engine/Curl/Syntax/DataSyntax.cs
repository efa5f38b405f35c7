using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>
/// Turns --data options into the plainest kind of body that sends the same bytes, and such a body into options.
/// </summary>
internal static class DataSyntax
{
    public static DataKind? KindOf(string option) => option switch
    {
        "data" => DataKind.Ascii,
        "data-binary" => DataKind.Binary,
        "data-raw" => DataKind.Raw,
        "data-urlencode" => DataKind.UrlEncode,
        "json" => DataKind.Json,
        _ => null,
    };

    /// <summary>The file that a piece reads, if it reads one.</summary>
    public static string? FileOf(DataPiece piece) => piece.Kind switch
    {
        DataKind.Raw => null,
        DataKind.UrlEncode => !piece.Value.Contains('=') && piece.Value.Split('@', 2) is [_, var path] ? path : null,
        _ => piece.Value is ['@', .. var path] ? path : null,
    };

    /// <param name="mayBeForm">False when a header gives the data a type of its own.</param>
    public static Body Combine(IReadOnlyList<DataPiece> pieces, bool mayBeForm)
    {
        if (pieces is [{ Kind: DataKind.Binary, Value: ['@', .. var path] }])
        {
            return new() { Kind = BodyKind.File, Path = path };
        }

        if (AsFields(pieces, mayBeForm) is { } fields)
        {
            return new() { Kind = BodyKind.Form, Fields = [.. fields] };
        }

        if (pieces.Any(piece => piece.Kind == DataKind.UrlEncode || FileOf(piece) is not null))
        {
            return new() { Kind = BodyKind.Data, Pieces = [.. pieces] };
        }

        return new()
        {
            Kind = pieces.Any(piece => piece.Kind == DataKind.Json) ? BodyKind.Json : BodyKind.Text,
            Text = string.Concat(pieces.Select((piece, at) => (at == 0 || piece.Kind == DataKind.Json ? "" : "&") + piece.Value)),
        };
    }

    public static IEnumerable<string[]> Write(IEnumerable<DataPiece> pieces) => pieces.Select<DataPiece, string[]>(piece =>
    [
        piece.Kind switch
        {
            DataKind.Ascii => "-d",
            DataKind.Binary => "--data-binary",
            DataKind.Raw => "--data-raw",
            DataKind.UrlEncode => "--data-urlencode",
            _ => "--json",
        },
        piece.Value,
    ]);

    /// <summary>--json would read a file for text that starts with @, so there it only sets the headers.</summary>
    public static DataPiece[] Json(string text) =>
        text.StartsWith('@') ? [new(DataKind.Raw, text), new(DataKind.Json)] : [new(DataKind.Json, text)];

    /// <summary>--data-urlencode would drop the equals sign of a field with no name.</summary>
    public static DataPiece Encoded(Field field) =>
        field.Name == ""
            ? new(DataKind.Raw, "=" + Encode(field.Value))
            : new(DataKind.UrlEncode, $"{Encode(field.Name)}={field.Value}");

    private static List<Field>? AsFields(IReadOnlyList<DataPiece> pieces, bool mayBeForm)
    {
        List<Field> fields = [];
        foreach (var piece in pieces)
        {
            var isEncoded = piece.Kind == DataKind.Ascii && mayBeForm;
            if (!isEncoded && piece.Kind != DataKind.UrlEncode)
            {
                return null;
            }

            foreach (var pair in isEncoded ? piece.Value.Split('&') : [piece.Value])
            {
                if (pair.Split('=', 2) is not [not "" and var name, var value]
                    || Decode(name) is not { } plainName
                    || (isEncoded ? Decode(value) : value) is not { } plainValue)
                {
                    return null;
                }

                fields.Add(new(plainName, plainValue));
            }
        }

        return fields;
    }

    /// <summary>Null unless encoding the result gives the same text back, and a command line could carry it.</summary>
    private static string? Decode(string text) =>
        Percent.Decode(text.Replace('+', ' ')) is var plain && !plain.Contains('\0') && Encode(plain) == text ? plain : null;

    private static string Encode(string text) => Percent.Encode(RawText.Encode(text), spaceAsPlus: true);
}
