using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Workbench.Engine.Text;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// A parsed JSON file that can still say on which line a value stands. Comments and trailing commas are allowed.
/// </summary>
internal sealed partial class JsonInput : IDisposable
{
    private readonly byte[] _bytes;
    private readonly JsonDocument _document;

    /// <exception cref="ImportException">It is not JSON, or is nested too deep.</exception>
    public JsonInput(string text, ImportSource source, int maxDepth = ImportSource.MaxDepth)
    {
        // Browsers record binary bodies with halves of surrogate pairs, which .NET refuses to read as text.
        if (text.Contains(@"\ud", StringComparison.OrdinalIgnoreCase))
        {
            text = Escape().Replace(text, escape => escape.Groups["half"].Success ? @"\uFFFD" : escape.Value);
        }

        _bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = maxDepth,
            };
            _document = JsonDocument.Parse(_bytes, options);
        }
        catch (JsonException error)
        {
            throw error.Message.Contains("maximum configured depth", StringComparison.Ordinal)
                ? source.TooDeep(error.LineNumber + 1)
                : source.Error($"this is not valid JSON. {Cause(error)}", error.LineNumber + 1);
        }
    }

    public JsonItem Root => new(_document.RootElement);

    public int LineOf(JsonItem item) =>
        _bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(item.Element), out var offset)
            ? _bytes.AsSpan(0, offset).Count((byte)'\n') + 1
            : 1;

    public void Dispose() => _document.Dispose();

    private static string Cause(JsonException error) => EndedEarly().IsMatch(error.Message)
        ? "The file ends too early, so it was probably cut short. Export it again."
        : Excerpt.Of(error.Message.Split(" LineNumber:")[0], 160);

    [GeneratedRegex("end of data|open JSON")]
    private static partial Regex EndedEarly();

    [GeneratedRegex(@"\\\\|\\u[Dd][89ABab]\w\w\\u[Dd][C-Fc-f]\w\w|(?<half>\\u[Dd][89A-Fa-f]\w\w)")]
    private static partial Regex Escape();
}
