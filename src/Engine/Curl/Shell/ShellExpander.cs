using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Shell;

/// <summary>
/// Turns words into arguments with the variables that a script has assigned so far. What only a running shell could know
/// becomes a reference: <c>env.NAME</c> for the environment, and a variable left unset for each substitution.
/// </summary>
internal sealed class ShellExpander(Placeholders placeholders, int scriptLength, Action<string> notice)
{
    private readonly Dictionary<string, List<string>> _values = [];
    private readonly Dictionary<string, string> _substitutions = [];

    /// <summary>A variable may be built from itself, which doubles its length on every line.</summary>
    private long _budget = (scriptLength * 32L) + (16 << 20);

    /// <summary>The line that errors name.</summary>
    public int Line { get; set; }

    public void Assign(ShellAssignment assignment)
    {
        if (assignment.Values is [{ Parts: [{ Kind: WordPartKind.Substitution } substitution] }])
        {
            _values[assignment.Name] = [placeholders.For(assignment.Name)];
            NoticeNotRun(substitution.Text, assignment.Name);
        }
        else
        {
            _values[assignment.Name] = Expand(assignment.Values);
        }
    }

    /// <summary>The value of a variable that is one plain text.</summary>
    public string? PlainValue(string name) =>
        _values.GetValueOrDefault(name) is [var value] && !placeholders.AreIn(value) ? value : null;

    /// <param name="keeps">Picks the assigned variables that stay references and do not give their value.</param>
    public List<string> Expand(IEnumerable<ShellWord> words, Func<string, bool>? keeps = null)
    {
        var arguments = new Arguments();
        foreach (var word in words)
        {
            // Plain text can be a whole body, and is not copied.
            if (word.Literal is [_, ..] text)
            {
                arguments.Done.Add(text);
                continue;
            }

            Expand(word, arguments, keeps);
            arguments.End(evenIfEmpty: word.HasQuotes && word.Parts is not [{ Kind: WordPartKind.Array }]);
        }

        return arguments.Done;
    }

    private void Expand(ShellWord word, Arguments arguments, Func<string, bool>? keeps)
    {
        foreach (var part in word.Parts)
        {
            var values = part.Kind is WordPartKind.Variable or WordPartKind.Array ? _values.GetValueOrDefault(part.Text) : null;
            if (part.Kind == WordPartKind.Text)
            {
                arguments.Append(part.Text, splits: false);
            }
            else if (part.Kind == WordPartKind.Substitution)
            {
                arguments.Append(placeholders.For(VariableFor(part.Text)), splits: false);
            }
            else if (part.Fallback is { } fallback && values is null or [""])
            {
                notice($"${part.Text} is not set in the script, so its default was used.");
                Expand(fallback, arguments, keeps);
            }
            else if (values is null)
            {
                var reference = part.Kind == WordPartKind.Array ? "" : placeholders.For(Scope.ProcessPrefix + part.Text);
                arguments.Append(reference, splits: false);
            }
            else if (keeps?.Invoke(part.Text) == true)
            {
                arguments.Append(placeholders.For(part.Text), splits: false);
            }
            else
            {
                Append(part.Kind == WordPartKind.Array ? values : values.Take(1), part.Splits, arguments);
            }
        }
    }

    private void Append(IEnumerable<string> values, bool splits, Arguments arguments)
    {
        foreach (var (index, value) in values.Index())
        {
            if ((_budget -= value.Length + 16) < 0)
            {
                throw new ShellException(
                    Line, "the script's variables grow to many times its size. Write the values out instead.");
            }

            if (index > 0)
            {
                arguments.End(evenIfEmpty: !splits);
            }

            arguments.Append(value, splits);
        }
    }

    private string VariableFor(string substitution)
    {
        if (!_substitutions.TryGetValue(substitution, out var name))
        {
            _substitutions[substitution] = name = $"shell{_substitutions.Count + 1}";
            NoticeNotRun(substitution, name);
        }

        return name;
    }

    private void NoticeNotRun(string substitution, string variable) =>
        notice($"The substitution {Excerpt.Of(substitution)} was not run. Set {{{{{variable}}}}} to its value before sending.");

    private sealed class Arguments
    {
        private readonly StringBuilder _current = new();

        public List<string> Done { get; } = [];

        public void Append(string text, bool splits)
        {
            foreach (var (index, field) in (splits ? text.Split(' ', '\t', '\n') : [text]).Index())
            {
                if (index > 0)
                {
                    End(evenIfEmpty: false);
                }

                _current.Append(field);
            }
        }

        public void End(bool evenIfEmpty)
        {
            if (evenIfEmpty || _current.Length > 0)
            {
                Done.Add(_current.ToString());
                _current.Clear();
            }
        }
    }
}
