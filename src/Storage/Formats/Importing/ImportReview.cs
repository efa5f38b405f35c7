using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// What a person should know before running a collection that someone else wrote: each local file and environment variable
/// that it would touch, and what it still lacks.
/// </summary>
internal static class ImportReview
{
    private static readonly CurlOption[] PathOptions = [.. OptionTable.All.Where(option => option is { TakesPath: true, AliasOf: null })];

    public static IEnumerable<string> Of(Collection collection)
    {
        var requests = CollectionWalk.Requests(collection.Root).ToList();
        var variables = CollectionWalk.Variables(collection).ToList();
        var saved = CollectionWalk.Items(collection.Root).OfType<SavedRequest>().ToList();
        var texts = requests.SelectMany(request => RequestTexts.Of(WithoutDisabledRows(request)))
            .Concat(variables.Select(variable => variable.Value))
            .Concat(saved.SelectMany(request => request.Checks).SelectMany(check => new[] { check.Expected, check.Argument ?? "" })).ToList();
        var used = texts.SelectMany(Template.References).Select(reference => reference.Name).Where(name => name[0] != '$').Distinct()
            .ToLookup(name => name.StartsWith(Scope.ProcessPrefix, StringComparison.Ordinal));
        var unset = used[false].Except(variables.Where(variable => !variable.Disabled).Select(variable => variable.Name))
            .Except(saved.SelectMany(request => request.Captures).Select(capture => capture.Variable)).ToList();

        // A variable can hold a path, or all of a file: URL, and each environment can give it another.
        var defined = variables.Where(variable => variable.Value.TrimStart().StartsWith("file:", StringComparison.OrdinalIgnoreCase));
        var scope = new Scope(Scope.Define([.. variables], ""));
        var files = requests.SelectMany(request => FilesOf(request, scope)).Concat(defined.Select(variable => (Verb: "Reads", Path: variable.Value)));
        return
        [
            .. files.Distinct().Select(file => Describe(file.Verb, file.Path, scope)),
            .. used[true].Select(name => $"Reads the environment variable {name[Scope.ProcessPrefix.Length..]}."),
            .. unset.Count == 0 || saved.Count == 0 ? [] : new[] { $"Set these variables before sending: {string.Join(", ", unset)}." },
            .. texts.Exists(text => text.Contains(Secrets.Mask, StringComparison.Ordinal))
                ? new[] { $"Secrets were left out when the file was exported. Replace each {Secrets.Mask} before sending." }
                : [],
        ];
    }

    private static Request WithoutDisabledRows(Request request) => request with
    {
        DisabledParams = default,
        Headers = [.. request.Headers.Where(header => !header.Disabled || header.Value?.Contains("env.", StringComparison.Ordinal) == true)],
    };

    private static string Describe(string verb, string template, Scope scope)
    {
        var path = scope.Preview(template);
        var shown = path == template ? Excerpt.Of(path, 500) : $"{Excerpt.Of(template, 500)} ({Excerpt.Of(path, 500)})";
        var isMissing = verb == "Reads" && !path.Contains("{{", StringComparison.Ordinal) && !path.Contains(':') && !path.StartsWith('~') && !Path.Exists(path);
        return $"{verb} the file {shown}{(isMissing ? ", which does not exist" : "")}.";
    }

    private static IEnumerable<(string Verb, string Path)> FilesOf(Request request, Scope scope)
    {
        var body = request.Body;
        var isLocal = scope.Preview(request.Url).TrimStart().StartsWith("file:", StringComparison.OrdinalIgnoreCase)
            || request.Network.DefaultScheme?.ToLowerInvariant() == "file";
        string?[] read =
        [
            body.Kind is BodyKind.File or BodyKind.Upload ? body.Path : null,
            .. body.Pieces.Select(DataSyntax.FileOf),
            .. FilesOf(body.Parts),
            .. request.UrlQuery.Select(argument => argument.StartsWith('+') ? null : DataSyntax.FileOf(new(DataKind.UrlEncode, argument))),
            .. request.Cookies.Files,
            .. new[] { request.Tls, request.Proxy.Tls }.Select(tls => tls.PinnedPublicKey).Where(pin => pin?.StartsWith("sha256//", StringComparison.Ordinal) == false),
            request.Auth is { Netrc: not NetrcMode.Off, NetrcFile: null } ? "~/.netrc" : null,
        ];
        var byOption = PathOptions.SelectMany(option => option.Get(request).Select(path => (VerbOf(option), path)));
        IEnumerable<(string Verb, string? Path)> files =
            [.. read.Select(path => ("Reads", path)), .. byOption, (body.Kind == BodyKind.Upload ? "Writes" : "Reads", isLocal ? request.Url : null)];
        return files.Where(file => file.Path is [_, ..] and not "-").Select(file => (file.Verb, file.Path!));
    }

    private static IEnumerable<string> FilesOf(ValueList<FormPart> parts) =>
        parts.SelectMany(part => part.Source is PartSource.File or PartSource.FileContent ? [part.Value] : FilesOf(part.Parts));

    private static string VerbOf(CurlOption option) => option switch
    {
        { Name: "hsts" or "alt-svc" } => "Reads and writes",
        { Argument: "<socket>" } => "Connects to",
        { Name: "cookie-jar" or "etag-save" } or { Role: OptionRole.Command or OptionRole.Global } => "Writes",
        _ => "Reads",
    };
}
