using Workbench.App.Cli;
using Workbench.App.Cli.Completions;
using Workbench.Engine.Replay;
using Workbench.Storage.Database;

namespace Workbench.App.Tests.Cli;

public class CompletionsTests
{
    [Theory]
    [InlineData("ex", "export")]
    [InlineData("completions ", "bash zsh fish")]
    [InlineData("env sh", "show")]
    [InlineData("run x --fail", "--fail-fast")]
    [InlineData("export x --format p", "postman")]
    [InlineData("curl -s --retry-", "--retry-delay --retry-max-time --retry-connrefused --retry-all-errors")]
    [InlineData("open -X P", "POST PUT PATCH")]
    [InlineData("trace --json --with", "--with-secrets")]
    [InlineData("curl -o -", "")]
    [InlineData("curl --http3", "")]
    [InlineData("import ", "")]
    public void Suggestions_come_from_the_command_tree_and_the_option_table(string line, string words) =>
        Assert.Equal(words, string.Join(' ', Suggestions.For(CommandLine.CreateRoot(), line.Split(' ')).Select(one => one.Word)));

    [SkippableTheory]
    [InlineData("bash", "--norc", "source <(workbench completions bash); PS1=loaded:")]
    [InlineData("zsh", "-f", "autoload compinit; compinit -uD; source <(workbench completions zsh); PS1=loaded:")]
    [InlineData("fish", "-N", "workbench completions fish | source; function fish_prompt; echo -n loaded:; end")]
    public void Tab_completes_options_files_and_saved_names_in_a_real_shell(string shell, string bare, string setUp)
    {
        Skip.If(!Tmux.IsInstalled || Executable.Find(shell) is null, $"tmux or {shell} is not installed.");
        using var tmux = new Tmux(120, 30);
        tmux.Home.Write("notes.http", "");
        var saved = new SavedRequest("One", new() { Url = "http://127.0.0.1:1" });
        var store = new Store(WorkbenchHome.At(tmux.Home.PathOf("saved")));
        store.Collections.Import(new(new("My $(touch ran)") { Items = [saved] }), merge: true);
        tmux.Home.Write("set-up", setUp);
        tmux.Run($"WORKBENCH_HOME=$HOME/saved {shell} {bare}").Run("source ./set-up").WaitFor("loaded:");

        tmux.Type("workbench curl --retry-conn").Press("Tab").WaitFor("--retry-connrefused");
        tmux.Type("-T not").Press("Tab").WaitFor("-T notes.http").Press("C-u");
        tmux.Type("workbench list M").Press("Tab").WaitFor("ran").Press("Enter").WaitFor("My $(touch ran)/One");

        Assert.False(File.Exists(tmux.Home.PathOf("ran")));
    }
}
