using System.Text.Json.Nodes;
using Workbench.Engine.Replay;

namespace Workbench.App.Tests.Tui.Replay;

public sealed class ImportExportTests : IDisposable
{
    private static readonly SavedRequest Private =
        new("private", new() { Url = "http://api.test/", Auth = new() { Enabled = true, User = "ada", Password = "hunter2" } });

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_is_found_by_completion_imported_and_shown_with_what_was_left_out()
    {
        _folder.Write("orders.http", "### List orders\nGET http://api.test/orders\n\n> {% client.log(1) %}\n");
        using var screen = new ScreenHarness();
        screen.Terminal.Variables["HOME"] = _folder.Path;

        screen.Palette("import a file").Type("~/ord").Shows("orders.http").Press("Tab", "Enter").Shows("Imported", "script");

        screen.Press("Esc").Shows("List orders");
        Assert.Equal(["orders/List orders"], screen.Store.Paths());
    }

    [Fact]
    public void A_file_that_cannot_be_imported_changes_nothing_and_can_be_named_again()
    {
        using var screen = new ScreenHarness();

        screen.Run("collection.import").Paste(_folder.Write("broken.json", "{ \"info\": ")).Press("Enter")
            .Shows("Nothing was imported", "Enter OK");

        Assert.Empty(screen.Store.Paths());
    }

    [Fact]
    public void Pasted_text_is_imported()
    {
        using var screen = new ScreenHarness();

        screen.Run("collection.import-text").Paste("curl http://api.test/a\rcurl -d x=1 http://api.test/b\r");

        Assert.Equal(2, screen.Store.Paths().Length);
    }

    [Fact]
    public void An_export_leaves_secrets_out_unless_asked_and_asks_before_replacing_a_file()
    {
        var path = _folder.PathOf("out.sh");
        using var screen = SavedApi.Open(Private);

        screen.Run("collection.export").Press("Right").Shows("Api.sh").Press("Tab", "Ctrl+U").Paste(path).Press("Enter", "Esc");
        Assert.Contains("curl", File.ReadAllText(path));
        Assert.DoesNotContain("hunter2", File.ReadAllText(path));

        screen.Run("collection.export").Press("Tab", "Ctrl+U").Paste(path).Press("Tab", "Space", "Enter")
            .Shows("Replace the file?").Press("r");
        Assert.Contains("hunter2", File.ReadAllText(path));
    }

    [Fact]
    public void Without_a_file_the_export_goes_to_the_clipboard_and_a_missing_folder_is_named()
    {
        using var screen = SavedApi.Open(Private).Run("item.export").Press("Tab", "Ctrl+U");

        screen.Paste(_folder.PathOf("none/out.json")).Press("Enter").Shows("There is no folder").Press("Ctrl+U", "Enter");

        Assert.Contains("http://api.test/", screen.Terminal.Clipboard);
    }

    [Fact]
    public void A_run_is_exported_as_HAR_with_an_entry_for_each_hop()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/there"), Reply.Ok());
        using var screen = SavedApi.Open(server, "here").Replay();

        screen.Press("e").Shows("Api.har").Press("Ctrl+U").Paste(_folder.PathOf("run.har")).Press("Enter")
            .Shows("Exported the run");

        var entries = JsonNode.Parse(File.ReadAllText(_folder.PathOf("run.har")))["log"]["entries"].AsArray();
        Assert.Equal([302, 200], entries.Select(entry => (int)entry["response"]["status"]));
    }
}
