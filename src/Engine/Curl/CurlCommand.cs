using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>A curl command line, read.</summary>
internal sealed class CurlCommand(
    IReadOnlyList<CurlOperation> operations, ValueList<CommandOption> globals, CommandOption? question, ParseContext context)
{
    private const int MostPastedRequests = 1000;

    public IReadOnlyList<CurlOperation> Operations { get; } = operations;

    /// <summary>The options that hold for the whole command. Every request carries them too.</summary>
    public ValueList<CommandOption> Globals { get; } = globals;

    /// <summary>--help with its category, --manual or --version. Nothing is transferred then.</summary>
    public CommandOption? Question { get; } = question;

    /// <summary>
    /// The requests of a pasted or imported command. One with a host is run from <see cref="Operations"/> instead.
    /// </summary>
    public IReadOnlyList<Request> Requests { get; private set; } = [];

    /// <summary>curl's warnings, and whatever was left out.</summary>
    public IReadOnlyList<string> Notices => context.Notices;

    /// <summary>Reads a pasted or imported command, without the word <c>curl</c>. No file and no variable is read.</summary>
    /// <exception cref="CurlUsageException">curl would refuse it, or it names no URL.</exception>
    public static CurlCommand Parse(IReadOnlyList<string> arguments) => Pasted(reader => reader.ReadArguments(arguments));

    /// <summary>Reads an imported config file, as <see cref="Parse(IReadOnlyList{string})"/> reads arguments.</summary>
    public static CurlCommand ParseConfig(string text, string name) => Pasted(reader => reader.ReadConfig(text, name));

    /// <summary>Reads a command that is about to run: .curlrc, -K and every <c>@file</c> of options count.</summary>
    public static CurlCommand Parse(IReadOnlyList<string> arguments, CurlHost host)
    {
        var reader = new CommandReader(host);
        if (arguments is not [['-', 'q', ..] or "--disable", ..]
            && ConfigSyntax.FindDefault(host.GetVariable) is { } path
            && host.Read(path) is { } bytes)
        {
            reader.ReadConfig(ParseContext.Decode(bytes, path), path);
        }

        reader.ReadArguments(arguments);
        return reader.Finish();
    }

    private static CurlCommand Pasted(Action<CommandReader> read)
    {
        var reader = new CommandReader(host: null);
        try
        {
            read(reader);
        }
        catch (CurlUsageException error)
        {
            throw new CurlUsageException(error.Explanation, error.Code);
        }

        var command = reader.Finish();
        command.Requests = [.. command.Operations.SelectMany(command.RequestsOf)];
        return command.Requests.Count > 0 ? command : throw new CurlUsageException("no URL specified!");
    }

    private IEnumerable<Request> RequestsOf(CurlOperation operation) =>
        operation.Slots.Where(slot => slot.Url is not null).SelectMany(slot => RequestsOf(operation, slot));

    /// <summary>
    /// Commands in documents often hold brackets that are not meant as a glob, so a bad one does not stop a paste.
    /// </summary>
    private IEnumerable<Request> RequestsOf(CurlOperation operation, UrlSlot slot)
    {
        try
        {
            var requests = operation.Expand(slot, operation.Globs).Take(MostPastedRequests + 1).ToList();
            if (requests.Count <= MostPastedRequests)
            {
                return requests;
            }

            context.Mention($"A URL's brackets were kept as they are, since they stand for over {MostPastedRequests} URLs.");
        }
        catch (CurlUsageException)
        {
            context.Mention("A URL's brackets were kept as they are. curl itself would need -g for that.");
        }

        return operation.Expand(slot, globs: false);
    }
}
