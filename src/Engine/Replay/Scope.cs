using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>The variables that one request can see. Where a name is defined twice, the later definition wins.</summary>
internal sealed class Scope
{
    public const string ProcessPrefix = "env.";

    private readonly Dictionary<string, Definition> _definitions = [];

    public Scope(IEnumerable<Definition> definitions)
    {
        foreach (var definition in definitions)
        {
            _definitions[definition.Name] = definition;
        }
    }

    /// <summary>Answers <c>{{env.NAME}}</c>.</summary>
    public Func<string, string?> GetProcessVariable { get; init; } = _ => null;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The environment to point at when a variable is missing.</summary>
    public string? EnvironmentName { get; init; }

    /// <summary>Every name that has a value, for completion.</summary>
    public IEnumerable<string> Names => _definitions.Keys.Order(StringComparer.OrdinalIgnoreCase).Concat(GeneratedValues.Names);

    public IEnumerable<Definition> Definitions => _definitions.Values;

    /// <summary>The definitions of the switched-on variables in a list.</summary>
    public static IEnumerable<Definition> Define(ValueList<Variable> variables, string origin, bool literal = false) =>
        variables.Where(variable => !variable.Disabled)
            .Select(variable => new Definition(variable.Name, variable.Value, origin, variable.Secret, literal));

    /// <summary>Null when the variable is not set.</summary>
    public Definition? Find(string name)
    {
        if (_definitions.TryGetValue(name, out var definition))
        {
            return definition;
        }

        if (name.StartsWith(ProcessPrefix, StringComparison.Ordinal))
        {
            return GetProcessVariable(name[ProcessPrefix.Length..]) is { } value
                ? new(name, value, "process environment", !ProcessVariables.IsPlainAddress(name, value), Literal: true)
                : null;
        }

        return GeneratedValues.Make(name, Time) is { } made ? new(name, made, "generated", Literal: true) : null;
    }

    /// <summary>What a template would become. References that cannot be resolved stay as they are.</summary>
    public string Preview(string template, bool revealSecrets = false) =>
        new Expansion(this) { MasksSecrets = !revealSecrets }.Expand(template);

    /// <summary>The variables that a template needs, directly or through others, and that are not set.</summary>
    public IReadOnlyList<string> Unset(string template)
    {
        var expansion = new Expansion(this);
        expansion.Expand(template);
        return expansion.Unset;
    }
}

/// <param name="Origin">Where it is defined, such as <c>environment local</c>.</param>
/// <param name="Literal">The value is plain text, as whatever came from a response must be, and not a template.</param>
internal sealed record Definition(string Name, string Value, string Origin, bool Secret = false, bool Literal = false)
{
    public bool IsSecret => Secret || Secrets.IsSecret(Name, Value);
}
