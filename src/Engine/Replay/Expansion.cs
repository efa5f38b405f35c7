using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>
/// One use of a scope, such as one send. Each variable is worked out once, so one that is defined as <c>{{$uuid}}</c> has the
/// same value wherever that request uses it.
/// </summary>
internal sealed class Expansion(Scope scope)
{
    private const int MaxDepth = 32;

    /// <summary>A few variables that each repeat the one before would otherwise fill the memory.</summary>
    private const long MaxInserted = 128L << 20;

    private readonly Dictionary<string, string> _values = [];
    private readonly List<string> _open = [];
    private readonly List<string> _unset = [];
    private readonly HashSet<string> _secrets = [];
    private string? _fault;
    private long _inserted;

    public bool MasksSecrets { get; init; }
    public IReadOnlyList<string> Unset => _unset;

    /// <summary>The values of the secret variables used so far.</summary>
    public IReadOnlyCollection<string> SecretValues => _secrets;

    /// <summary>Why the texts expanded so far must not be sent, or null.</summary>
    public string? Problem => _fault ?? (_unset.Count == 0 ? null : UnsetMessage());

    public string Expand(string template) => Expand(template, (_, value) => value);

    /// <param name="fit">Given a variable's name and value, returns what to put in its place.</param>
    public string Expand(string template, Func<string, string, string> fit) =>
        template.Contains("{{", StringComparison.Ordinal) ? Template.Expand(template, name => fit(name, Insert(name))) : template;

    public void Refuse(string problem) => _fault ??= problem;

    /// <summary>
    /// The value of every secret variable in scope, used or not: a server can echo one that it was sent earlier.
    /// </summary>
    public static IEnumerable<string> AllSecrets(Scope scope)
    {
        var expansion = new Expansion(scope);
        foreach (var definition in scope.Definitions.Where(definition => definition.IsSecret))
        {
            expansion.Insert(definition.Name);
        }

        return expansion._secrets;
    }

    private static string Reference(string name) => $"{{{{{name}}}}}";

    private string Insert(string name)
    {
        if (!_values.TryGetValue(name, out var value))
        {
            value = Resolve(name);
        }

        _inserted += value.Length;
        if (_inserted <= MaxInserted)
        {
            return value;
        }

        Refuse($"{Reference(name)} makes the request larger than 128 MB. Send a body of that size from a file.");
        return "";
    }

    private string Resolve(string name)
    {
        if (_open.Contains(name) || _open.Count == MaxDepth)
        {
            Refuse(_open.Contains(name)
                ? $"{Reference(name)} is defined in terms of itself: {string.Join(" > ", _open.Append(name))}."
                : $"{Reference(_open[0])} is defined through more than {MaxDepth} other variables.");
            return Reference(name);
        }

        if (Find(name) is not { } definition)
        {
            _unset.Add(name);
            return _values[name] = Reference(name);
        }

        _open.Add(name);
        var value = definition.Literal ? definition.Value : Expand(definition.Value);
        _open.RemoveAt(_open.Count - 1);
        if (definition.IsSecret && value != "")
        {
            _secrets.Add(value);
            value = MasksSecrets ? Secrets.Mask : value;
        }

        return name.StartsWith('$') ? value : _values[name] = value;
    }

    private Definition? Find(string name)
    {
        try
        {
            return scope.Find(name);
        }
        catch (InvalidDataException error)
        {
            Refuse(error.Message);
            return null;
        }
    }

    private string UnsetMessage()
    {
        var first = _unset[0];
        var (verb, pronoun) = _unset.Count == 1 ? ("is", "it") : ("are", "them");
        var place = scope.EnvironmentName is { } name ? $"environment \"{name}\"" : "an environment";
        var advice = first switch
        {
            ['$', ..] => $"The generated values are {string.Join(", ", GeneratedValues.Names)}.",
            _ when first.StartsWith(Scope.ProcessPrefix, StringComparison.Ordinal) =>
                $"Export {first[Scope.ProcessPrefix.Length..]} or put it in a .env file.",
            _ => $"Add {pronoun} to {place} or pass --var {first}=VALUE.",
        };
        return $"{string.Join(", ", _unset.Select(Reference))} {verb} not set. {advice}";
    }
}
