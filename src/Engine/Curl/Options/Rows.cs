using System.Globalization;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>Makes the rows of one group whose values are not settings of the request.</summary>
internal class Rows(OptionGroup group, string? protocols = null)
{
    /// <summary>Acted on by the command line alone.</summary>
    public CurlOption Command(string usage, string summary) => Row(usage, summary, OptionRole.Command);

    public CurlOption Global(string usage, string summary) => Row(usage, summary, OptionRole.Global);

    public CurlOption Body(string usage, string summary) => Row(usage, summary, OptionRole.Body) with { Repeats = true };

    public CurlOption Parser(string usage, string summary) => Row(usage, summary, OptionRole.Parser);

    public CurlOption Alias(string usage, string target) =>
        Row(usage, "Same as --" + target, OptionRole.Parser) with { AliasOf = target };

    public CurlOption Ignored(string usage, string summary, string reason) =>
        Command(usage, summary) with { Support = OptionSupport.Ignored, Reason = reason };

    public CurlOption Refused(string usage, string summary, string reason) =>
        Parser(usage, summary) with { Support = OptionSupport.Refused, Reason = reason };

    protected CurlOption Row(string usage, string summary, OptionRole role) =>
        new(usage, summary) { Group = group, Protocols = protocols, Role = role };
}

/// <summary>Makes the rows whose values live in one part of the request.</summary>
internal sealed class Rows<T>(OptionGroup group, string? protocols, Func<Request, T> open, Func<Request, T, Request> close)
    : Rows(group, protocols)
{
    public CurlOption Flag(string usage, string summary, Func<T, bool> get, Func<T, bool, T> set) =>
        Setting(usage, summary, part => get(part) ? [""] : [], (part, values) => set(part, values.Count > 0));

    /// <summary>A flag that picks one of several exclusive values. Switching it off leaves another choice alone.</summary>
    public CurlOption Choice(string usage, string summary, Func<T, bool> isChosen, Func<T, bool, T> set) =>
        Flag(usage, summary, isChosen, (part, on) => on || isChosen(part) ? set(part, on) : part);

    public CurlOption Text(string usage, string summary, Func<T, string?> get, Func<T, string?, T> set) =>
        Setting(
            usage,
            summary,
            part => get(part) is { } text ? [text] : [],
            (part, values) => set(part, values.Count > 0 ? values[^1] : null));

    public CurlOption Number(string usage, string summary, Func<string, long> parse, Func<T, long?> get, Func<T, long?, T> set) =>
        Text(
            usage,
            summary,
            part => get(part)?.ToString(CultureInfo.InvariantCulture),
            (part, text) => set(part, text is null ? null : parse(text)));

    public CurlOption Seconds(string usage, string summary, Func<T, double?> get, Func<T, double?, T> set) =>
        Text(
            usage,
            summary,
            part => get(part)?.ToString(CultureInfo.InvariantCulture),
            (part, text) => set(part, text is null ? null : OptionValue.Seconds(text)));

    public CurlOption List(string usage, string summary, Func<T, ValueList<string>> get, Func<T, ValueList<string>, T> set) =>
        Setting(usage, summary, part => get(part), (part, values) => set(part, [.. values])) with { Repeats = true };

    private CurlOption Setting(
        string usage, string summary, Func<T, IReadOnlyList<string>> get, Func<T, IReadOnlyList<string>, T> set) =>
        Row(usage, summary, OptionRole.Request) with
        {
            Read = request => get(open(request)),
            Write = (request, values) => close(request, set(open(request), values)),
        };
}
