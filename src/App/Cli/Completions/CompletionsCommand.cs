using System.CommandLine;
using Workbench.Engine.Text;

namespace Workbench.App.Cli.Completions;

/// <summary>
/// <c>workbench completions SHELL</c>. The script only hands the line's words back to the program, so it never goes out of date
/// and can offer what is in the store. When there is nothing to offer, the shell completes file names.
/// </summary>
internal static class CompletionsCommand
{
    // Candidates are read line by line and quoted, never expanded: a collection's name may come from an imported file.
    private const string Bash = """
        _workbench() {
          local word=${COMP_WORDS[COMP_CWORD]} candidate rest
          local plain=${word#[\"\']}
          COMPREPLY=()
          while IFS=$'\t' read -r candidate rest; do
            [[ $plain == "$word" ]] && printf -v candidate %q "$candidate"
            COMPREPLY+=("$candidate")
          done < <(command workbench completions suggest -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" "${plain//\\/}" 2>/dev/null)
        }
        complete -o default -F _workbench workbench

        """;

    private const string Zsh = """
        #compdef workbench
        _workbench() {
          local line name
          local -a candidates
          local -a typed=("${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}")
          for line in ${(f)"$(command workbench completions suggest -- "${typed[@]}" 2>/dev/null)"}; do
            name=${line%%$'\t'*}
            candidates+=("${${name//\\/\\\\}//:/\\:}:${line#*$'\t'}")
          done
          if (( $#candidates )); then _describe workbench candidates; else _files; fi
        }
        if [[ $funcstack[1] == _workbench ]]; then _workbench "$@"; else compdef _workbench workbench; fi

        """;

    private const string Fish = """
        function __workbench_complete
            set -l word (commandline -ct | string unescape)
            set -l words (commandline -opc)[2..] "$word"
            set -l candidates (command workbench completions suggest -- $words 2>/dev/null)
            if set -q candidates[1]
                printf '%s\n' $candidates
            else
                __fish_complete_path "$word"
            end
        end
        complete -c workbench -f -a '(__workbench_complete)'

        """;

    public static Command Create()
    {
        var words = new Argument<string[]>("WORDS");
        var suggest = new Command("suggest", "Print what could complete the last word") { words };
        suggest.Hidden = true;
        suggest.SetAction(parsed =>
        {
            var suggestions = Suggestions.For(parsed.RootCommandResult.Command, parsed.GetValue(words) ?? []);
            Console.Write(string.Concat(suggestions.Select(one => $"{Printable.Of(one.Word)}\t{Printable.Of(one.Summary)}\n")));
        });
        return new("completions", "Print the completion script for bash, zsh or fish")
        {
            Script("bash", Bash, "Load it with: source <(workbench completions bash)"),
            Script("zsh", Zsh, "Load it after compinit with: source <(workbench completions zsh)"),
            Script("fish", Fish, "Load it with: workbench completions fish | source"),
            suggest,
        };
    }

    private static Command Script(string shell, string script, string description)
    {
        var command = new Command(shell, description);
        command.SetAction(_ => Console.Write(script));
        return command;
    }
}
