using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>
/// A URL with the output and upload options that pair with it: the first -o goes with the first URL, and so on.
/// </summary>
internal sealed record UrlSlot(string? Url = null, CommandOption? Output = null, string? Upload = null);

/// <param name="UrlNumber">Which URL of the command it came from, counted from 0. A glob's expansions share one.</param>
internal readonly record struct CurlTransfer(Request Request, int UrlNumber);

/// <summary>The part of a command between two --next options: one set of settings, and the URLs that share it.</summary>
/// <param name="Settings">A request with no URL, upload or output file.</param>
internal sealed record CurlOperation(Request Settings, IReadOnlyList<UrlSlot> Slots, bool Globs, int FirstUrlNumber)
{
    public bool HasSpareOutputs => Slots is [.., { Url: null }];

    /// <summary>
    /// One transfer for each URL, glob value and upload. They are made as they are asked for: there may be billions.
    /// </summary>
    /// <exception cref="CurlUsageException">There is no URL, or the next one has a malformed glob.</exception>
    public IEnumerable<CurlTransfer> Transfers() => Slots is [{ Url: not null }, ..]
        ? Slots.TakeWhile(slot => slot.Url is not null)
            .SelectMany((slot, at) => Expand(slot, Globs).Select(request => new CurlTransfer(request, FirstUrlNumber + at)))
        : throw new CurlUsageException("no URL specified!");

    public IEnumerable<Request> Expand(UrlSlot slot, bool globs)
    {
        var uploads = globs ? UrlGlob.Parse(slot.Upload ?? "") : UrlGlob.Literal(slot.Upload ?? "");
        var urls = globs ? UrlGlob.Parse(slot.Url!) : UrlGlob.Literal(slot.Url!);
        for (var upload = 0L; upload < uploads.Count; upload++)
        {
            var path = uploads.Expand(upload);
            var body = path == "" ? Settings.Body : new() { Kind = BodyKind.Upload, Path = path == "." ? "-" : path };
            for (var url = 0L; url < urls.Count; url++)
            {
                var output = slot.Output?.Value is { } name ? slot.Output with { Value = urls.Fill(name, url) } : slot.Output;
                yield return Settings with
                {
                    Url = urls.Expand(url),
                    Body = body,
                    CommandOptions = output is null ? Settings.CommandOptions : Settings.CommandOptions.Add(output),
                };
            }
        }
    }
}
