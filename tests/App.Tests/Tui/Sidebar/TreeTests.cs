using Workbench.App.Tui.Sidebar;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Sidebar;

public sealed class TreeTests : IDisposable
{
    private readonly ScreenHarness _screen = new ScreenHarness(120, 30, Shop.Fill).Press("Ctrl+G");

    public void Dispose() => _screen.Dispose();

    [Theory]
    [InlineData("https://a.test/", "GET")]
    [InlineData("{{base}}/a?next=ftp://b", "GET")]
    [InlineData("wss://a.test/", "WSS")]
    [InlineData("ftp://a.test/", "FTP")]
    public void A_request_of_another_protocol_is_listed_by_its_scheme(string url, string kind) =>
        Assert.Equal(kind, Schemes.Label("GET", url));

    [Fact]
    public void Vim_keys_walk_and_fold_the_tree_and_the_folds_are_remembered()
    {
        _screen.Lacks("Latest order").Type("Gl").Shows("Latest order").Restart().Shows("Latest order");

        _screen.Press("Ctrl+G").Type("jhh").Lacks("Latest order").Type("gh").Lacks("Search");
    }

    [Fact]
    public void Renaming_the_open_request_keeps_its_unsaved_changes()
    {
        _screen.Press("j", "Enter").Type("/7").Palette("rename").Type("Catalogue").Press("Enter");

        _screen.Shows("Shop / Catalogue *", "products/7").Press("Ctrl+S").Lacks("Changed elsewhere");
        Assert.EndsWith("/7", _screen.Store.Load<SavedRequest>("Shop/Catalogue").Request.Url);
    }

    [Fact]
    public void A_request_moves_to_the_picked_folder()
    {
        _screen.Type("jm").Type("orders").Press("Enter").Shows("Latest order");

        Assert.Contains("Shop/Orders/List products", _screen.Store.Paths());
    }

    [Fact]
    public void Reordering_carries_the_cursor_along()
    {
        _screen.Type("jJJ");
        Assert.Equal("Shop/List products", _screen.Store.Paths()[^1]);

        _screen.Type("JKKKK");
        Assert.Equal("Shop/List products", _screen.Store.Paths()[0]);
    }

    [Fact]
    public void A_duplicate_appears_beside_its_original() => _screen.Type("jjc").Shows("Search copy");

    [Fact]
    public void A_deleted_request_comes_back_with_undo()
    {
        _screen.Type("jd").Shows("Deleted Shop/List products");
        Assert.Equal(2, _screen.Store.Paths().Length);

        _screen.Type("u");
        Assert.Equal("Shop/List products", _screen.Store.Paths()[0]);
    }

    [Fact]
    public void Deleting_a_collection_asks_first()
    {
        _screen.Type("d").Shows("Delete Shop with its 3 requests?").Press("Esc");
        Assert.Equal(3, _screen.Store.Paths().Length);

        _screen.Type("dd").Shows("Nothing saved yet.").Type("u").Shows("List products");
    }

    [Fact]
    public void An_unsaved_request_can_be_deleted_and_brought_back()
    {
        _screen.Press("Esc").Type("loose.test").Press("Ctrl+N", "Ctrl+G", "g", "d").Lacks("loose.test");

        _screen.Type("u").Shows("loose.test");
    }

    [Fact]
    public void New_folders_collections_and_requests_go_where_the_cursor_is()
    {
        _screen.Type("NBilling").Press("Enter").Type("fInvoices").Press("Enter");

        _screen.Type("nb.test").Press("Ctrl+S").Type("List").Press("Enter");

        Assert.Contains("Billing/Invoices/List", _screen.Store.Paths());
    }

    [Fact]
    public void The_filter_looks_inside_closed_folders_and_Esc_clears_it()
    {
        _screen.Type("/ord lat").Shows("Latest order").Lacks("Search").Type("x").Shows("Nothing matches.");

        _screen.Press("Esc").Shows("Search").Type("/q=tea").Press("Enter").Shows("Shop / Search");
    }

    [Fact]
    public void What_another_process_saved_is_there_on_coming_back()
    {
        _screen.Store.Collections.AddAt("Elsewhere/Ping", Shop.Get("", "b.test"));

        _screen.Press("Esc", "Ctrl+G").Shows("Elsewhere", "Ping");
    }

    [Fact]
    public void Control_characters_in_names_are_drawn_as_symbols()
    {
        _screen.Store.Collections.AddAt("Shop/a\e[2Jb", Shop.Get("", "b.test"));

        _screen.Type("R").Shows("a␛[2Jb").Lacks("\e");
    }

    [Fact]
    public void Ten_thousand_requests_scroll_filter_and_open()
    {
        var items = Enumerable.Range(1, 10_000).Select(number => Shop.Get($"Request {number}", $"http://a.test/{number}"));
        _screen.Store.Collections.Import(new Collection(new Folder("Big") { Items = [.. items] }));

        _screen.Type("RG").Shows("Request 10000").Type("/7777").Press("Enter").Shows("http://a.test/7777");
        _screen.Palette("big 4242").Shows("http://a.test/4242");
    }
}
