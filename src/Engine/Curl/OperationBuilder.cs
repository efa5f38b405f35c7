using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>Gathers the options between two --next options, and checks that they agree with each other.</summary>
internal sealed class OperationBuilder(ParseContext context)
{
    private static readonly CommandOption RemoteName = new("remote-name");

    private readonly List<CommandOption> _commandOptions = [];
    private readonly List<DataPiece> _data = [];
    private readonly List<UrlSlot> _slots = [];

    /// <summary>The values of repeating options. They are set once, at the end, to keep a long list linear.</summary>
    private readonly Dictionary<string, List<string>> _lists = [];

    private Request _request = new() { Url = "" };
    private FormSyntax? _form;
    private int _outputs;
    private int _uploads;

    public int UrlCount { get; private set; }
    public bool Globs { get; set; } = true;

    /// <summary>--remote-name-all. As in curl, it reaches only the URLs after it.</summary>
    public bool NamesAll { get; set; }

    public void AddUrl(string url) => Fill(UrlCount++, slot => slot with { Url = url });

    public void Apply(CurlOption option, bool on, string value)
    {
        if (option.Name is "output" or "remote-name" or "out-null")
        {
            if (on || NamesAll)
            {
                Fill(_outputs++, slot => slot with { Output = on ? option.AsGiven(on, value) : null });
            }
        }
        else if (option.Role == OptionRole.Command)
        {
            _commandOptions.Put(option.AsGiven(on, value));
        }
        else if (option.Role == OptionRole.Body)
        {
            AddBody(option.Name, value);
        }
        else if (option.Repeats)
        {
            _lists.TryAdd(option.Name, []);
            _lists[option.Name].AddRange(option.Name switch
            {
                "header" or "proxy-header" => HeaderLines(value),
                "url-query" when !value.StartsWith('+') => [ReadableOrEmpty(new(DataKind.UrlEncode, value)).Value],
                _ => [value],
            });
        }
        else
        {
            SetValue(option, on, value);
        }
    }

    public CurlOperation Finish(IEnumerable<CommandOption> globals, int firstUrlNumber)
    {
        var request = _request with { CommandOptions = [.. globals, .. _commandOptions] };
        foreach (var (name, values) in _lists)
        {
            request = OptionTable.Find(name)!.Write!(request, values);
        }

        CheckOneMethod(request);
        return new(WithBody(request), _slots, Globs, firstUrlNumber);
    }

    private void SetValue(CurlOption option, bool on, string value)
    {
        var earlier = _request;
        _request = option.Write!(earlier, on ? [value] : []);
        if (on && earlier.Http.Fail != FailMode.Off && earlier.Http.Fail != _request.Http.Fail)
        {
            throw CurlUsageException.BadUse("You must select either --fail or --fail-with-body, not both.");
        }

        // -I shows the headers, whatever was said before it.
        _commandOptions.RemoveAll(given => option.Name == "head" && given.Name == "no-include");

        // The manual has repeated protocol lists add up.
        if (option.Name is "proto" && earlier.Limits.Protocols is { } list)
        {
            _request = option.Write(earlier, [$"{list},{value}"]);
        }
    }

    private void AddBody(string option, string value)
    {
        if (option == "upload-file")
        {
            Fill(_uploads++, slot => slot with { Upload = value });
        }
        else if (DataSyntax.KindOf(option) is { } kind)
        {
            _data.Add(ReadableOrEmpty(new(kind, value)));
        }
        else
        {
            (_form ??= new(context)).Add(value, isLiteral: option == "form-string");
        }
    }

    private DataPiece ReadableOrEmpty(DataPiece piece)
    {
        if (context.Host is null || DataSyntax.FileOf(piece) is not { } path || path == "-" || Path.Exists(path))
        {
            return piece;
        }

        context.Warn($"Couldn't read data from file \"{path}\", this makes an empty POST.");
        return piece with { Value = "" };
    }

    private string[] HeaderLines(string value)
    {
        if (value is ['@', .. var path])
        {
            return context.ReadText(path, $"Failed to open {path}!")?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];
        }

        if (value != "" && HeaderSyntax.Parse(value) is null)
        {
            context.Mention($"The header '{value}' has no name and colon, so it is left out, as curl leaves it out.");
        }

        return [value];
    }

    private Request WithBody(Request request)
    {
        if (_form is not null)
        {
            return request with { Body = new() { Kind = BodyKind.Multipart, Parts = _form.Finish() } };
        }

        if (_data is [{ Kind: DataKind.Ascii, Value: "" }] && request.Headers is [.., { Name: "Content-Type", Value: null }])
        {
            return request with
            {
                Body = new() { Kind = BodyKind.Empty },
                Headers = request.Headers.RemoveAt(request.Headers.Count - 1),
            };
        }

        var type = request.Headers.Find("Content-Type")?.Value;
        var mayBeForm = type?.Contains("urlencoded", StringComparison.OrdinalIgnoreCase) ?? true;
        return _data.Count == 0 ? request : request with { Body = DataSyntax.Combine(_data, mayBeForm) };
    }

    private void CheckOneMethod(Request request)
    {
        var inQuery = request.Http.DataInQuery;
        string?[] methods =
        [
            _slots.Exists(slot => slot is { Url: not null, Upload: [_, ..] }) ? "PUT (-T, --upload-file)" : null,
            _data.Count == 0 || (inQuery && request.HeadOnly) ? null : inQuery ? "GET (-G, --get)" : "POST (-d, --data)",
            request.HeadOnly ? "HEAD (-I, --head)" : null,
            _form is null ? null : "multipart formpost (-F, --form)",
        ];
        if (Array.FindAll(methods, method => method is not null) is [var first, var second, ..])
        {
            throw new CurlUsageException(
                $"You can only select one HTTP request method! You asked for both {first} and {second}.");
        }
    }

    private void Fill(int index, Func<UrlSlot, UrlSlot> change)
    {
        if (index == _slots.Count)
        {
            _slots.Add(new(Output: NamesAll ? RemoteName : null));
        }

        _slots[index] = change(_slots[index]);
    }
}
