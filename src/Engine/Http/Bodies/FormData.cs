using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Http.Bodies;

/// <summary>URL-encoded bodies and queries, from form fields or from curl's --data options.</summary>
internal static class FormData
{
    public static string Encode(IEnumerable<Field> fields) =>
        string.Join('&', fields
            .Where(field => !field.Disabled)
            .Select(field => Pair(Encode(RawText.Encode(field.Name)), RawText.Encode(field.Value))));

    public static byte[] Join(ValueList<DataPiece> pieces, BodyFiles files)
    {
        var joined = new MemoryStream();
        for (var index = 0; index < pieces.Count; index++)
        {
            if (index > 0 && pieces[index].Kind != DataKind.Json)
            {
                joined.WriteByte((byte)'&');
            }

            joined.Write(Read(pieces[index], files));
        }

        return joined.ToArray();
    }

    /// <summary>The forms <c>content</c>, <c>=content</c>, <c>name=content</c>, <c>@file</c> and <c>name@file</c>.</summary>
    public static string UrlEncode(string argument, BodyFiles files)
    {
        if (argument.Split('=', 2) is [var name, var content])
        {
            return Pair(name, RawText.Encode(content));
        }

        if (argument.Split('@', 2) is [var fileField, var path])
        {
            return files.Whole(path).ReadAll() is { Length: > 0 } bytes ? Pair(fileField, bytes) : "";
        }

        return Encode(RawText.Encode(argument));
    }

    private static byte[] Read(DataPiece piece, BodyFiles files) => (piece.Kind, piece.Value) switch
    {
        (DataKind.UrlEncode, _) => RawText.Encode(UrlEncode(piece.Value, files)),
        (DataKind.Ascii, ['@', .. var path]) => Array.FindAll(files.Whole(path).ReadAll(), value => value is not (0 or 10 or 13)),
        (DataKind.Binary or DataKind.Json, ['@', .. var path]) => files.Whole(path).ReadAll(),
        _ => RawText.Encode(piece.Value),
    };

    private static string Pair(string name, byte[] content) => name == "" ? Encode(content) : $"{name}={Encode(content)}";

    private static string Encode(byte[] bytes) => Percent.Encode(bytes, spaceAsPlus: true);
}
