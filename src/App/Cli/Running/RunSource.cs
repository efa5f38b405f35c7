using Workbench.Engine.Replay;
using Workbench.Storage.Database;
using Workbench.Storage.Formats;

namespace Workbench.App.Cli.Running;

/// <summary>The requests and the environment that the arguments name, from the store or from a file.</summary>
/// <param name="ItemId">Null for a file, whose run leaves the store alone.</param>
internal sealed record RunSource(string Title, IReadOnlyList<PlannedRequest> Plan, long? ItemId = null)
{
    public VariableSet? Environment { get; init; }

    /// <summary>The stored environment whose cookie jar the run uses.</summary>
    public long? JarId { get; init; }

    /// <summary>The environments that --env could have named.</summary>
    public IReadOnlyList<string> OtherEnvironments { get; init; } = [];

    public string DotEnvPath { get; init; } = ".env";
    public bool IsFile => ItemId is null;

    public static RunSource Find(RunArguments arguments, Store store)
    {
        var source = NamesFile(arguments.Target, store) ? FromFile(arguments) : FromStore(arguments, store);
        return source.Plan.Count > 0
            ? source
            : throw new UsageException($"'{source.Title}' holds no requests, so there is nothing to run.");
    }

    /// <summary>A bare word is a collection first, since a program or script in this folder may well share its name.</summary>
    private static bool NamesFile(string target, Store store)
    {
        if (target == "-" || (File.Exists(target) && target.AsSpan().ContainsAny('.', '/')))
        {
            return true;
        }

        var looksLikeFile = File.Exists(target) || target is ['/' or '.', ..]
            || Path.GetExtension(target) is ".http" or ".rest" or ".json" or ".yaml" or ".yml" or ".har" or ".sh";
        return looksLikeFile && store.Collections.Outline().Resolve(target).Count == 0;
    }

    private static RunSource FromStore(RunArguments arguments, Store store)
    {
        var entries = StoreAccess.Resolve(store, arguments.Target);
        var source =
            new RunSource(entries[0].Path, store.Collections.Plan([.. entries.Select(entry => entry.Id)]), entries[0].Id);
        var environments = store.Environments.For(entries[0].Collection.Id);
        if (arguments.Environment is not { } name)
        {
            return source with { OtherEnvironments = [.. environments.Select(stored => stored.Name)] };
        }

        if (EnvironmentFile(name, environments.Select(stored => stored.Name)) is { } fromFile)
        {
            return source with { Environment = fromFile };
        }

        var chosen = StoreAccess.Environment(environments, stored => stored.Name, name);
        return source with { Environment = chosen.Set, JarId = chosen.Id };
    }

    private static RunSource FromFile(RunArguments arguments)
    {
        var collection = Import(arguments.Target);
        var names = collection.Environments.Select(set => set.Name).ToList();
        var beside = Path.Combine(Path.GetDirectoryName(arguments.Target) ?? "", ".env");
        return new(collection.Root.Name, [.. PlannedRequest.AllIn(collection.Root)])
        {
            Environment = arguments.Environment is { } name
                ? EnvironmentFile(name, names) ?? StoreAccess.Environment(collection.Environments, set => set.Name, name)
                : null,
            OtherEnvironments = arguments.Environment is null ? names : [],
            DotEnvPath = File.Exists(beside) ? beside : ".env",
        };
    }

    private static VariableSet? EnvironmentFile(string name, IEnumerable<string> known) =>
        known.Contains(name) || !File.Exists(name) ? null
        : Import(name).Environments is [var only] ? only
        : throw new UsageException($"{name} should hold exactly one environment. For a .env file, use --env-file.");

    private static Collection Import(string path)
    {
        var imported = Importer.Read(path);
        foreach (var notice in imported.Notices)
        {
            Complaint.Write(notice);
        }

        return imported.Collection;
    }
}
