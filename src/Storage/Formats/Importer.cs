using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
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
internal static class Importer
{
    /// <summary>How messages name the file <c>-</c>.</summary>
    public const string StandardInput = "standard input";

    private const string OwnFormat = "Workbench export";
    private const string UnknownFormat = "this is not a format that Workbench knows. It reads curl commands and config files, "
        + "Postman 2.0 and 2.1, OpenAPI 2 and 3, HAR, .http, Insomnia 4 and its own JSON.";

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
        var (collection, format) = ReadText(FormatDetection.WithoutFence(Load(open, source, codePage)), source);
        if (collection is { Environments.Count: 0, Root: { Items.Count: 0, Variables.Count: 0 } } && format != OwnFormat)
        {
            throw source.Error($"this {format} holds no requests.");
        }

        var root = collection.Root;
        collection = collection with { Root = root with { Variables = [.. root.Variables, .. source.KeptSecrets] } };
        return new(collection, [.. source.Notices, .. new ImportReview(collection).Notices()], format);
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

    private static (Collection Collection, string Format) ReadText(string text, ImportSource source) =>
        FormatDetection.Of(text) switch
        {
            Syntax.Json => ReadJson(text, source),
            Syntax.Yaml => ReadJson(YamlInput.ToJson(text, source), source),
            Syntax.HttpFile =>
                (new HttpFileReader(source).Read(text) with { Environments = EnvironmentsBeside(source) }, ".http file"),
            Syntax.CurlScript => (CurlReader.ReadScript(text, source), "curl commands"),
            Syntax.CurlConfig => (CurlReader.ReadConfig(text, source), "curl config file"),
            Syntax.Empty => throw source.Error("the file is empty, or holds only comments."),
            _ => throw source.Error(UnknownFormat),
        };

    /// <summary>JetBrains keeps a .http file's environments in two files beside it, of which the private one wins.</summary>
    private static ValueList<VariableSet> EnvironmentsBeside(ImportSource source)
    {
        var variables = new List<(string Environment, Variable Variable)>();
        foreach (var path in source.Neighbours("http-client.private.env.json", "http-client.env.json"))
        {
            source.Place = null;
            source.Notice($"Its environments were read from {path}.");
            var neighbour = new ImportSource(path, path);
            using var json = new JsonInput(Load(() => File.OpenRead(path), neighbour, null), neighbour);
            var sets = HttpFileReader.ReadEnvironments(json.Root, neighbour).Environments;
            variables.AddRange(sets.SelectMany(set => set.Variables.Select(variable => (set.Name, variable))));
        }

        return
        [
            .. variables.GroupBy(found => found.Environment, found => found.Variable)
                .Select(set => new VariableSet(set.Key, [.. set.DistinctBy(variable => variable.Name)])),
        ];
    }

    private static (Collection Collection, string Format) ReadJson(string text, ImportSource source)
    {
        var maxDepth = WorkbenchJson.StartsLikeOne(text) ? WorkbenchJson.MaxDepth : ImportSource.MaxDepth;
        using var input = new JsonInput(text, source, maxDepth);
        var root = input.Root;
        return root switch
        {
            _ when WorkbenchJson.Recognises(root) => (new WorkbenchJson(input, source).Read(), OwnFormat),
            _ when OpenApiReader.Recognises(root) => (new OpenApiReader(source, text.Length).Read(root), "OpenAPI description"),
            _ when HarReader.Recognises(root) => (new HarReader(source).Read(root), "HAR file"),
            _ when InsomniaReader.Recognises(root) => (new InsomniaReader(root, source).Read(), "Insomnia export"),
            _ when PostmanReader.IsCollection(root) => (new PostmanReader(source).ReadCollection(root), "Postman collection"),
            _ when PostmanReader.IsEnvironment(root) => (new PostmanReader(source).ReadEnvironment(root), "Postman environment"),
            _ when source.Name.EndsWith(".env.json", StringComparison.Ordinal) =>
                (HttpFileReader.ReadEnvironments(root, source), ".http environment file"),
            _ when root["requests"].IsArray && root["order"].IsArray =>
                throw source.Error("this is a Postman version 1 collection. Export it from Postman as version 2.1."),
            _ when root["type"].Value.Contains("insomnia.rest", StringComparison.Ordinal) =>
                throw source.Error("this is an Insomnia version 5 file. Export it from Insomnia as version 4, or as HAR."),
            _ => throw source.Error(UnknownFormat),
        };
    }
}
