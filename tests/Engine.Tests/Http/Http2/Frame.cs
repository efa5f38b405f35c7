using System.Text;

namespace Workbench.Engine.Tests.Http.Http2;

/// <summary>Writes HTTP/2 frames by hand, to say what a real server never would.</summary>
internal static class Frame
{
    public const byte Data = 0;
    public const byte Headers = 1;
    public const byte Reset = 3;
    public const byte Settings = 4;
    public const byte GoAway = 7;
    public const byte Continuation = 9;

    public static byte[] Of(byte type, byte flags, byte stream, params byte[] payload) =>
        [0, (byte)(payload.Length >> 8), (byte)payload.Length, type, flags, 0, 0, 0, stream, .. payload];

    /// <summary>A header block on stream 1, from <c>name=value</c> pairs.</summary>
    public static byte[] Head(bool ends, params string[] fields) => Of(Headers, (byte)(ends ? 5 : 4), 1,
        [.. fields.Select(field => field.Split('=', 2)).SelectMany(parts => (byte[])[0, .. Text(parts[0]), .. Text(parts[1])])]);

    public static byte[] Body(bool ends, string text) => Of(Data, (byte)(ends ? 1 : 0), 1, Encoding.ASCII.GetBytes(text));

    private static byte[] Text(string text) => [(byte)text.Length, .. Encoding.ASCII.GetBytes(text)];
}
