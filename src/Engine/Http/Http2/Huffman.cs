namespace Workbench.Engine.Http.Http2;

/// <summary>
/// Decodes HPACK's Huffman code (RFC 7541, appendix B). The code is canonical, so the length of each symbol defines it.
/// </summary>
internal static class Huffman
{
    private const int LongestPadding = 7;

    /// <summary>
    /// The symbols of each code length in ascending order. The end-of-string symbol, which is never valid, is left out.
    /// </summary>
    private static readonly string[] SymbolsByLength =
    [
        "", "", "", "", "",
        "012aceiost",
        " %-./3456789=A_bdfghlmnpru",
        ":BCDEFGHIJKLMNOPQRSTUVWYjkqvwxyz",
        "&*,;XZ",
        "",
        "!\"()?",
        "'+|",
        "#>",
        "\0$@[]~",
        "^}",
        "<`{",
        "", "", "",
        "\\\xC3\xD0",
        "\x80\x82\x83\xA2\xB8\xC2\xE0\xE2",
        "\x99\xA1\xA7\xAC\xB0\xB1\xB3\xD1\xD8\xD9\xE3\xE5\xE6",
        "\x81\x84\x85\x86\x88\x92\x9A\x9C\xA0\xA3\xA4\xA9\xAA\xAD\xB2\xB5\xB9\xBA\xBB\xBD\xBE\xC4\xC6\xE4\xE8\xE9",
        "\x01\x87\x89\x8A\x8B\x8C\x8D\x8F\x93\x95\x96\x97\x98\x9B\x9D\x9E\xA5\xA6\xA8\xAE\xAF\xB4\xB6\xB7\xBC\xBF\xC5\xE7\xEF",
        "\x09\x8E\x90\x91\x94\x9F\xAB\xCE\xD7\xE1\xEC\xED",
        "\xC7\xCF\xEA\xEB",
        "\xC0\xC1\xC8\xC9\xCA\xCD\xD2\xD5\xDA\xDB\xEE\xF0\xF2\xF3\xFF",
        "\xCB\xCC\xD3\xD4\xD6\xDD\xDE\xDF\xF1\xF4\xF5\xF6\xF7\xF8\xFA\xFB\xFC\xFD\xFE",
        "\x02\x03\x04\x05\x06\x07\x08\x0B\x0C\x0E\x0F\x10\x11\x12\x13\x14\x15\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F\x7F\xDC\xF9",
        "",
        "\x0A\x0D\x16",
    ];

    /// <exception cref="InvalidDataException">The code or its padding is not valid.</exception>
    public static byte[] Decode(ReadOnlySpan<byte> coded)
    {
        var output = new List<byte>(coded.Length * 8 / 5);

        // "first" is the lowest code of the current length.
        var (code, first, length) = (0, 0, 0);
        for (var bit = 0; bit < coded.Length * 8; bit++)
        {
            code = (code << 1) | ((coded[bit / 8] >> (7 - (bit % 8))) & 1);
            first = (first + SymbolsByLength[length].Length) << 1;
            var symbols = ++length < SymbolsByLength.Length
                ? SymbolsByLength[length]
                : throw new InvalidDataException("bad Huffman code");
            if (code - first < symbols.Length)
            {
                output.Add((byte)symbols[code - first]);
                (code, first, length) = (0, 0, 0);
            }
        }

        return length <= LongestPadding && code == (1 << length) - 1
            ? [.. output]
            : throw new InvalidDataException("bad Huffman padding");
    }
}
