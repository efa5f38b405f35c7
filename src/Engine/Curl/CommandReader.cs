using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl;

/// <summary>Walks arguments and config files, finds each option in the table, and hands it to whoever acts on it.</summary>
internal sealed class CommandReader
{
    private const string ExpandPrefix = "expand-";
    private const int DeepestConfig = 16;

    private readonly ParseContext _context;
    private readonly List<OperationBuilder> _operations;
    private readonly List<CommandOption> _globals = [];
    private CurlVariables? _variables;
    private CommandOption? _question;
    private int _configDepth;

    public CommandReader(CurlHost? host)
    {
        _context = new(host);
        _operations = [new(_context)];
    }

    private OperationBuilder Current => _operations[^1];
    private CurlVariables Variables => _variables ??= new(_context);

    public void ReadArguments(IReadOnlyList<string> arguments)
    {
        var takesOptions = true;
        for (var at = 0; at < arguments.Count && _question is null; at++)
        {
            var word = arguments[at];
            if (!takesOptions || !word.StartsWith('-'))
            {
                Current.AddUrl(word);
            }
            else if (word == "--")
            {
                takesOptions = false;
            }
            else
            {
                try
                {
                    at += ReadOption(word, at + 1 < arguments.Count ? arguments[at + 1] : null) ? 1 : 0;
                }
                catch (CurlUsageException error)
                {
                    throw error.For(word);
                }
            }
        }
    }

    /// <summary>As in curl, a bad line is a warning and the rest still counts.</summary>
    public void ReadConfig(string text, string name)
    {
        if (++_configDepth > DeepestConfig)
        {
            throw new CurlUsageException($"config files include each other more than {DeepestConfig} deep") { IsFatal = true };
        }

        foreach (var line in ConfigSyntax.Read(text))
        {
            if (line.HasExcess)
            {
                Warn(line, "uses unquoted whitespace in the line that may cause side-effects!");
            }

            try
            {
                var word = line.Option.StartsWith('-') ? line.Option : "--" + line.Option;
                if (!ReadOption(word, line.Value) && line.Value is [_, ..])
                {
                    Warn(line, "had unsupported trailing garbage");
                }
            }
            catch (CurlUsageException error) when (!error.IsFatal)
            {
                Warn(line, error.Explanation);
            }
            catch (CurlUsageException error) when (_configDepth == 1)
            {
                throw new CurlUsageException($"{name}:{line.Number}: '{line.Option}' {error.Message}", error.Code)
                {
                    Detail = error.Detail,
                };
            }
        }

        _configDepth--;

        void Warn(ConfigLine line, string problem) => _context.Warn($"{name}:{line.Number}: warning: '{line.Option}' {problem}");
    }

    public CurlCommand Finish()
    {
        List<CurlOperation> operations = [];
        var urls = 0;
        foreach (var builder in _question is null ? _operations : [])
        {
            operations.Add(builder.Finish(_globals, urls));
            urls += builder.UrlCount;
        }

        return new(operations, [.. _globals], _question, _context);
    }

    /// <summary>Returns whether the option took <paramref name="next"/> as its value.</summary>
    private bool ReadOption(string word, string? next)
    {
        if (word.StartsWith("--", StringComparison.Ordinal))
        {
            var expands = word.AsSpan(2).StartsWith(ExpandPrefix);
            var use = OptionTable.Resolve(word[(expands ? 2 + ExpandPrefix.Length : 2)..]);
            if (expands && use.Option.Argument is null)
            {
                throw CurlUsageException.BadUse("only an option that takes a value can be expanded");
            }

            Apply(use, expands && next is not null ? Variables.Expand(next) : next);
            return use.Option.Argument is not null;
        }

        for (var at = 1; at < Math.Max(word.Length, 2) && _question is null; at++)
        {
            var use = OptionTable.Resolve(at < word.Length ? word[at] : '\0');
            var isLast = at + 1 == word.Length;
            Apply(use, use.Option.Argument is null || isLast ? next : word[(at + 1)..]);
            if (use.Option.Argument is not null)
            {
                return isLast;
            }
        }

        return false;
    }

    private void Apply(OptionUse use, string? next)
    {
        var (option, on) = use;
        if (option.Argument is not null && next is null && option.Name != "help")
        {
            throw new CurlUsageException("requires parameter");
        }

        var value = option.Argument is null ? "" : next ?? "";
        if (on)
        {
            Check(option, value);
        }

        if (option.Role == OptionRole.Parser)
        {
            Steer(option.Name, on, value);
        }
        else if (option.Role == OptionRole.Global)
        {
            SetGlobal(option.AsGiven(on, value));
        }
        else
        {
            Current.Apply(option, on, value);
        }
    }

    private void Check(CurlOption option, string value)
    {
        if (option.Support == OptionSupport.Refused)
        {
            throw new CurlUsageException($"is not supported: {option.Reason}") { IsFatal = true };
        }

        if (option.TakesPath && value is ['-', _, ..])
        {
            _context.Warn($"The file name argument '{value}' looks like a flag.");
        }

        if (option.Check?.Invoke(value) is { } warning)
        {
            _context.Warn(warning);
        }
    }

    private void Steer(string option, bool on, string value)
    {
        switch (option)
        {
            case "url":
                Current.AddUrl(value);
                break;
            case "next" when Current.UrlCount > 0:
                _operations.Add(new(_context));
                break;
            case "globoff":
                Current.Globs = !on;
                break;
            case "remote-name-all":
                Current.NamesAll = on;
                break;
            case "config":
                Include(value);
                break;
            case "variable":
                Variables.Define(value);
                break;
            case "help" or "manual" or "version" when on:
                _question = new(option, value);
                break;
        }
    }

    private void Include(string path)
    {
        if (_context.Host is null)
        {
            _context.Mention($"The config file {path} was not read, so its options are left out.");
            return;
        }

        var bytes = _context.Host.Read(path) ?? throw CurlUsageException.Unreadable($"cannot read config from '{path}'");
        ReadConfig(ParseContext.Decode(bytes, path), path == "-" ? "<stdin>" : path);
    }

    private void SetGlobal(CommandOption option)
    {
        if (IsTrace(option) && _globals.RemoveAll(earlier => IsTrace(earlier) && earlier.Name != option.Name) > 0)
        {
            _context.Warn($"{(option.Name == "verbose" ? "-v, " : "")}--{option.Name} overrides an earlier trace/verbose option");
        }

        _globals.Put(option);
        if (option.Name is "silent" or "no-silent")
        {
            _context.IsSilent = option.Name == "silent";
        }
        else if (option.Name == "stderr")
        {
            _context.Host?.RedirectErrors?.Invoke(option.Value!);
        }

        static bool IsTrace(CommandOption option) => option.Name is "verbose" or "trace" or "trace-ascii";
    }
}
