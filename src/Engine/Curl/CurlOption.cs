using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>
/// One row of the option table: all that the parser, the exporter, the help and the screen know about an option.
/// </summary>
internal sealed record CurlOption
{
    /// <param name="usage">Such as <c>-o, --output &lt;file&gt;</c>.</param>
    public CurlOption(string usage, string summary)
    {
        (Usage, Summary) = (usage, summary);
        Letter = usage[1] == '-' ? null : usage[1];
        var start = Letter is null ? 2 : 6;
        var space = usage.IndexOf(' ', start);
        (Name, Argument) = space < 0 ? (usage[start..], null) : (usage[start..space], usage[(space + 1)..]);
    }

    public string Usage { get; }
    public string Summary { get; }

    /// <summary>The long name as the manual has it, without dashes: <c>output</c>, <c>no-buffer</c>.</summary>
    public string Name { get; }

    public char? Letter { get; }

    /// <summary>The placeholder of its value, such as <c>&lt;file&gt;</c>. Null for a flag.</summary>
    public string? Argument { get; }

    public OptionGroup Group { get; init; }
    public OptionRole Role { get; init; }
    public OptionSupport Support { get; init; }

    /// <summary>Why it is ignored or refused.</summary>
    public string? Reason { get; init; }

    /// <summary>The protocols that it is for, without their TLS forms and set apart by spaces. Null: all.</summary>
    public string? Protocols { get; init; }

    /// <summary>Whether each use adds a value. Otherwise the last one counts.</summary>
    public bool Repeats { get; init; }

    public bool IsSecret { get; init; }

    /// <summary>Whether a flag has no <c>--no-</c> form.</summary>
    public bool IsOneWay { get; init; }

    /// <summary>The option that this is another name for. A leading <c>no-</c> makes it the opposite of that flag.</summary>
    public string? AliasOf { get; init; }

    /// <summary>Looks at a value, throws if it is unusable, and returns a warning if it is doubtful.</summary>
    public Func<string, string?>? Check { get; init; }

    public Func<Request, IReadOnlyList<string>>? Read { get; init; }
    public Func<Request, IReadOnlyList<string>, Request>? Write { get; init; }

    /// <summary>The shortest form.</summary>
    public string Switch => Letter is { } letter ? $"-{letter}" : "--" + Name;

    public bool TakesPath => Argument is "<file>" or "<dir>" or "<socket>" or "<file[:password]>";

    /// <summary>Whether it is a setting of its own that <see cref="Get"/> and <see cref="Set"/> reach.</summary>
    public bool IsEditable =>
        AliasOf is null && Support != OptionSupport.Refused
        && (Read is not null || Role is OptionRole.Command or OptionRole.Global);

    public bool AppliesTo(string scheme) => Protocols is null || IsFor(scheme switch
    {
        "https" or "ws" or "wss" => "http",
        "ftps" or "gophers" or "imaps" or "ldaps" or "pop3s" or "smtps" => scheme[..^1],
        _ => scheme,
    });

    public bool IsFor(string protocol) => Protocols?.Split(' ').Contains(protocol) ?? false;

    /// <summary>Its values in a request: none when it is unset, and one empty text for a flag that is on.</summary>
    public IReadOnlyList<string> Get(Request request) =>
        Read?.Invoke(request)
            ?? [.. request.CommandOptions.Where(option => option.Name == Name).Select(option => option.Value ?? "")];

    /// <summary>Replaces its values, which take the form that <see cref="Get"/> gives.</summary>
    /// <exception cref="CurlUsageException">A value is unusable.</exception>
    public Request Set(Request request, IReadOnlyList<string> values)
    {
        foreach (var value in values)
        {
            Check?.Invoke(value);
        }

        return Write?.Invoke(request, values) ?? request with
        {
            CommandOptions =
            [
                .. request.CommandOptions.Where(option => option.Name != Name && option.Name != Opposite(Name)),
                .. values.Select(value => AsGiven(on: true, value)),
            ],
        };
    }

    /// <summary>One use of it, as <see cref="Request.CommandOptions"/> keeps it.</summary>
    public CommandOption AsGiven(bool on, string value) => new(on ? Name : Opposite(Name), Argument is null ? null : value);

    /// <summary>The name of a flag with <c>no-</c> put on or taken off.</summary>
    public static string Opposite(string name) => name.StartsWith("no-", StringComparison.Ordinal) ? name[3..] : "no-" + name;
}

internal enum OptionSupport { Supported, Ignored, Refused }

/// <summary>Where an option's value goes.</summary>
internal enum OptionRole
{
    /// <summary>Into a setting of the request.</summary>
    Request,

    /// <summary>Into <see cref="Requests.Request.CommandOptions"/>, up to the next --next.</summary>
    Command,

    /// <summary>Into <see cref="Requests.Request.CommandOptions"/> of every transfer.</summary>
    Global,

    /// <summary>Into the body, together with the other options of its kind.</summary>
    Body,

    /// <summary>Nowhere: it steers the reading of the command line.</summary>
    Parser,
}

internal enum OptionGroup
{
    Http, Post, Upload, Redirect, Retry, Auth, Proxy, Connection, Dns, Tls, Transfer, Protocol, Output, Verbose, Curl,
}
