using System.Text;
using System.Text.RegularExpressions;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats.Curl;
using Workbench.Storage.Formats.Har;
using Workbench.Storage.Formats.HttpFiles;
using Workbench.Storage.Formats.Importing;
using Workbench.Storage.Formats.Insomnia;
using Workbench.Storage.Formats.Native;
using Workbench.Storage.Formats.OpenApi;
using Workbench.Storage.Formats.Postman;

namespace Workbench.Storage.Formats;

/// <summary>Tells a file's format by its content and reads it. Nothing is sent, run or stored.</summary>
internal static partial class Importer
{
    /// <summary>How messages name the file <c>-</c>.</summary>
    public const string StandardInput = "standard input";

    private const string OwnFormat = "Workbench export";
    private const string Known =
        "It reads curl commands and config files, Postman 2.0 and 2.1, OpenAPI 2 and 3, HAR, .http, Insomnia 4 and its own JSON.";

    /// <param name="codePage">The encoding that the user named, for a file that is not Unicode.</param>
    /// <exception cref="ImportException">The file cannot be read, or is not one that can be imported.</exception>
    public static ImportResult Read(string path, Encoding? codePage = null) => path == "-"
        ? Read(Console.OpenStandardInput, StandardInput, null, codePage)
        : Read(() => File.OpenRead(path), path, path, codePage);

    /// <inheritdoc cref="Read(string, Encoding?)"/>
    public static ImportResult Read(byte[] bytes, string name) => Read(() => new MemoryStream(bytes), name, null, null);

    private static ImportResult Read(Func<Stream> open, string name, string? path, Encoding? codePage)
    {
        var source = new ImportSource(name, path);
        var (collection, format) = ReadText(Load(open, source, codePage), source);
        if (collection is { Environments.Count: 0, Root: { Items.Count: 0, Variables.Count: 0 } } && format != OwnFormat)
        {
            throw source.Error($"this {format} holds no requests.");
        }

        return new(collection, [.. source.Notices, .. ImportReview.Of(collection)], format);
    }

    private static string Load(Func<Stream> open, ImportSource source, Encoding? codePage)
    {
        try
        {
            using var input = open();
            return TextFile.Decode(TextFile.ReadBytes(input, source.Name), source.Name, codePage: codePage);
        }
        catch (InvalidDataException error)
        {
            throw new ImportException(error.Message);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            throw source.Error($"{LocalFile.Describe(error, source.Name)}.");
        }
    }

    private static (Collection Collection, string Format) ReadText(string text, ImportSource source)
    {
        var first = FirstLine().Match(text) is { Success: true } match ? match.Value : throw source.Error("the file is empty, or holds only comments.");
        var start = text.AsSpan(match.Index).TrimStart();
        if (JsonStart().IsMatch(start))
        {
            return ReadJson(text, source);
        }

        if (HttpFileReader.IsTelling(first) || (HttpSeparator().IsMatch(text) && text.Split('\n').Any(HttpFileReader.IsTelling)))
        {
            return (new HttpFileReader(source).Read(text), ".http file");
        }

        if (YamlMark().IsMatch(text))
        {
            return ReadJson(YamlInput.ToJson(text, source), source);
        }

        return PastedCurl.LooksLikeCurl(text) && !first.TrimStart().StartsWith('-') && !ConfigUrl().IsMatch(text) ? (CurlReader.ReadScript(text, source), "curl commands")
            : CurlReader.IsConfigLine(first) ? (CurlReader.ReadConfig(text, source), "curl config file")
            : start is ['{' or '[', ..] ? ReadJson(text, source)
            : text.Split('\n').Any(HttpFileReader.IsTelling) ? (new HttpFileReader(source).Read(text), ".http file")
            : throw source.Error($"this is not a format that Workbench knows. {Known}");
    }

    private static (Collection Collection, string Format) ReadJson(string text, ImportSource source)
    {
        using var input = new JsonInput(text, source, WorkbenchJson.StartsLikeOne(text) ? WorkbenchJson.MaxDepth : ImportSource.MaxDepth);
        return input.Root switch
        {
            var root when WorkbenchJson.Recognises(root) => (new WorkbenchJson(input, source).Read(), OwnFormat),
            var root when OpenApiReader.Recognises(root) => (new OpenApiReader(source, text.Length).Read(root), "OpenAPI description"),
            var root when HarReader.Recognises(root) => (new HarReader(source).Read(root), "HAR file"),
            var root when InsomniaReader.Recognises(root) => (new InsomniaReader(root, source).Read(), "Insomnia export"),
            var root when PostmanReader.IsCollection(root) => (new PostmanReader(source).ReadCollection(root), "Postman collection"),
            var root when PostmanReader.IsEnvironment(root) => (new PostmanReader(source).ReadEnvironment(root), "Postman environment"),
            var root when source.Name.EndsWith(".env.json", StringComparison.Ordinal) => (HttpFileReader.ReadEnvironments(root, source), ".http environment file"),
            var root when root["requests"].IsArray && root["order"].IsArray =>
                throw source.Error("this is a Postman version 1 collection. Export it from Postman as version 2.1."),
            var root when root["type"].Value.Contains("insomnia.rest", StringComparison.Ordinal) =>
                throw source.Error("this is an Insomnia version 5 file. Export it from Insomnia as version 4, or as HAR."),
            _ => throw source.Error($"this is not a format that Workbench knows. {Known}"),
        };
    }

    /// <summary>The first line that is not empty or a comment.</summary>
    [GeneratedRegex(@"^(?>[^\S\n]*)(?!#|//)\S.{0,500}", RegexOptions.Multiline)]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"^(?:\{\s*[""}]|\[\s*[{""\]]|/\*)")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^###.*\n(?:(?:#|//).*\n|[ \t]*\n){0,20}[A-Z]+ \S", RegexOptions.Multiline)]
    private static partial Regex HttpSeparator();

    [GeneratedRegex(@"^[""']?(?:(?:openapi|swagger)[""']? *:|_type: *export|type: *\w+\.insomnia\.rest)", RegexOptions.Multiline)]
    private static partial Regex YamlMark();

    [GeneratedRegex(@"^[ \t]*url(?: +[=:]? *|: *)[""\w]", RegexOptions.Multiline)]
    private static partial Regex ConfigUrl();
}
