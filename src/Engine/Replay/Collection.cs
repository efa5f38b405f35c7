using System.Text.Json.Serialization;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>A whole collection as a tree: what is imported, exported and replayed.</summary>
/// <param name="Root">Carries the collection's name, defaults and variables.</param>
internal sealed record Collection(Folder Root, ValueList<VariableSet> Environments = default);

/// <summary>A request or a folder. Siblings keep their order, which is the order of replay.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(Folder), "folder")]
[JsonDerivedType(typeof(SavedRequest), "request")]
internal abstract record Item([property: JsonPropertyOrder(-2)] string Name)
{
    [JsonPropertyOrder(-1)]
    public string? Description { get; init; }

    /// <summary>
    /// Headers and JSON fields whose changes do not count when runs are compared. A folder's apply to all inside it.
    /// </summary>
    public ValueList<string> Ignored { get; init; }
}

internal sealed record Folder(string Name) : Item(Name)
{
    /// <summary>Auth, headers and settings that pass down to the requests inside. Its URL and body are not used.</summary>
    public Request? Defaults { get; init; }

    public ValueList<Variable> Variables { get; init; }
    public ValueList<Item> Items { get; init; }
}

/// <summary>A request whose texts are templates, with what to check and capture in its response.</summary>
internal sealed record SavedRequest(string Name, Request Request) : Item(Name)
{
    public ValueList<Check> Checks { get; init; }
    public ValueList<Capture> Captures { get; init; }

    /// <summary>Send no auth even though a folder has some.</summary>
    public bool NoInheritedAuth { get; init; }

    /// <summary>Settings, such as <c>redirects.follow</c>, that keep their default here even though a folder sets them.</summary>
    public ValueList<string> NotInherited { get; init; }

    /// <summary>The screen pauses before each follow-up hop. A replay does not.</summary>
    public bool Stepping { get; init; }
}

/// <param name="Value">A template in its turn, so it may be built from other variables.</param>
internal sealed record Variable(string Name, string Value = "", bool Secret = false, bool Disabled = false);

/// <summary>An environment: a named set of variables.</summary>
internal sealed record VariableSet(string Name, ValueList<Variable> Variables = default);

/// <param name="Argument">The header or cookie name, JSONPath, pattern or hop number that the subject needs.</param>
internal sealed record Check(
    Subject Subject = Subject.Status, string? Argument = null, Comparison Comparison = Comparison.Is, string Expected = "",
    bool Disabled = false);

/// <summary>Stores a value of the response in a variable for later requests.</summary>
internal sealed record Capture(
    string Variable, Subject Subject = Subject.Status, string? Argument = null, bool Secret = false, bool Disabled = false);

/// <summary>A value that can be read from a finished transfer.</summary>
internal enum Subject { Status, Header, Cookie, Body, JsonPath, Regex, Duration, HopCount, FinalUrl, HopStatus, HopLocation }

internal enum Comparison { Is, IsNot, Contains, Lacks, Matches, Below, Above, Exists, Absent }
