using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.Storage.Tests.Database;

public class CollectionStoreTests : StoreTest
{
    [Fact]
    public void Any_collection_comes_back_as_it_went_in() => Assert.All(
        ArbitraryRecord.Collections.Cases(40),
        collection => Assert.Equal(collection, Collections.Export(Collections.Import(collection, merge: true).Id)));

    [Fact]
    public void Any_request_comes_back_as_it_was_saved()
    {
        var id = Collections.AddAt("c/r", Get("")).Id;

        foreach (var saved in ArbitraryRecord.Of<SavedRequest>().Cases(60))
        {
            Collections.Save(id, saved, null);
            Assert.Equal(saved with { Name = "r" }, Collections.Load(id).Item);
        }
    }

    [Fact]
    public void Reading_an_empty_store_creates_nothing()
    {
        Assert.Empty(Store.Open(Store.Home).Collections.Outline().Collections);
        Assert.Empty(Store.History.List());
        Assert.False(Directory.Exists(Store.Home.Data));
    }

    [Fact]
    public void Saving_at_a_path_makes_the_folders_that_are_missing()
    {
        Seed("Shop/Cart/Add", " Shop / Cart / Add ", "shop/List", "Bare", @"Shop/GET \/pets");

        Assert.Equal(["Shop/Cart/Add", "Shop/Cart/Add", "Shop/GET /pets", "shop/List", "My requests/Bare"], Paths());
        Fails(StoreFault.Refused, () => Seed(" / "));
    }

    [Fact]
    public void A_path_finds_names_with_slashes_twins_and_other_case()
    {
        Collections.Import(new(new("a/b") { Items = [Get("GET /pets/"), Get("twin"), Get("twin"), Get("Twin")] }));
        var outline = Collections.Outline();

        Assert.Equal(
            [1, 1, 1, 2, 3, 0],
            new[] { "a/b", "a/b/", "a/b/GET /pets/", "a/b/twin", "A/B/TWIN", "a" }.Select(path => outline.Resolve(path).Count));
    }

    [Fact]
    public void A_body_and_a_name_beyond_the_limits_of_LiteDB_are_kept()
    {
        var big =
            new SavedRequest(new string('名', 5000), new() { Url = new('u', 5000), Body = new() { Text = new('x', 20 << 20) } });

        var id = Collections.Import(new(new(big.Name) { Items = [big] })).Children[0].Id;
        Assert.True(big == Collections.Load(id).Item);

        var smaller = big with { Request = big.Request with { Body = new() { Text = new('y', 2 << 20) } } };
        Collections.Save(id, smaller, null);
        Assert.True(smaller == Collections.Load(id).Item);
    }

    [Fact]
    public void A_second_editor_cannot_overwrite_the_first_unseen()
    {
        var opened = Collections.AddAt("c/r", Get(""));
        var first = Reopened().Collections.Save(opened.Id, Get("", "first"), opened.Revision);

        Fails(StoreFault.Conflict, () => Collections.Save(opened.Id, Get("", "second"), opened.Revision));
        Assert.Equal("first", Collections.Outline()[opened.Id].Url);

        Collections.Rename(opened.Id, "renamed");
        Collections.Save(opened.Id, Get("r", "second"), first.Revision);
        Assert.Equal(Get("renamed", "second"), Collections.Load(opened.Id).Item);
    }

    [Fact]
    public void Saving_what_was_deleted_elsewhere_says_so()
    {
        var opened = Collections.AddAt("c/r", Get(""));
        Reopened().Collections.Delete(opened.Id);

        Fails(StoreFault.NotFound, () => Collections.Save(opened.Id, Get(""), opened.Revision));
    }

    [Fact]
    public void Items_move_within_and_between_folders_but_not_into_themselves()
    {
        Seed("a/f/1", "a/2", "a/3", "b/4");

        Collections.Move(IdOf("a/3"), IdOf("a"), 0);
        Collections.Move(IdOf("a/f"), IdOf("b"));

        Assert.Equal(["a/3", "a/2", "b/4", "b/f/1"], Paths());
        Fails(StoreFault.Refused, () => Collections.Move(IdOf("b"), IdOf("b/f")));
        Fails(StoreFault.Refused, () => Collections.Move(IdOf("a/2"), IdOf("a/3")));
        Fails(StoreFault.Refused, () => Collections.Move(IdOf("a/2"), null));
        Fails(StoreFault.Refused, () => Collections.Rename(IdOf("a"), "b"));
        Assert.Equal(["a/3", "a/2", "b/4", "b/f/1"], Paths());
    }

    [Fact]
    public void A_duplicate_follows_its_original_and_has_its_contents()
    {
        var original = new Collection(new("a") { Items = [Get("1"), Get("2")] }, [new("local", [new("k", "v")])]);
        Collections.Import(original);

        var copy = Collections.Duplicate(IdOf("a"));
        Collections.Duplicate(IdOf("a/1"));
        Collections.Duplicate(IdOf("a/1"));

        Assert.Equal(["a/1", "a/1 copy 2", "a/1 copy", "a/2", "a copy/1", "a copy/2"], Paths());
        Assert.Equal(original with { Root = original.Root with { Name = "a copy" } }, Collections.Export(copy.Id));
    }

    [Fact]
    public void Undo_puts_back_what_was_deleted_in_its_place()
    {
        var original =
            new Collection(new("a") { Items = [Get("1"), new Folder("f") { Items = [Get("2")] }, Get("3")] }, [new("local")]);
        var id = Collections.Import(original).Id;

        var (inner, outer) = (Collections.Delete(IdOf("a/f")), Collections.Delete(id));
        Assert.Empty(Paths());
        Assert.Empty(Store.Environments.List());
        Collections.Undo(outer);
        Collections.Undo(inner);
        Collections.Undo(inner);

        Assert.Equal(original, Collections.Export(id));
    }

    [Fact]
    public void Undo_finds_a_home_when_the_folder_has_gone()
    {
        Seed("a/1");
        var deletion = Collections.Delete(IdOf("a/1"));
        Collections.Delete(IdOf("a"));

        Assert.Equal("My requests/1", Collections.Undo(deletion).Path);
    }

    [Fact]
    public void An_import_never_replaces_a_collection()
    {
        var collection = new Collection(new("a") { Items = [Get("1")] });

        Collections.Import(collection);
        Collections.Import(collection);
        Collections.Import(collection, merge: true);
        Collections.Import(new(collection.Root with { Variables = [new("k", "v")] }), merge: true);

        Assert.Equal(["a/1", "a/1", "a/Imported/1", "a 2/1"], Paths());
    }

    [Fact]
    public void An_import_that_fails_half_way_leaves_nothing()
    {
        Seed("a/1");
        var deep = Enumerable.Range(0, 300).Aggregate((Item)Get("r"), (inner, _) => new Folder("f") { Items = [inner] });

        Fails(
            StoreFault.Refused,
            () => Collections.Import(new(new("a") { Items = [Get("2"), deep] }, [new("local")]), merge: true));

        Assert.Equal(["a/1"], Paths());
        Assert.Empty(Store.Environments.List());
    }

    [Fact]
    public void A_plan_carries_the_folders_around_each_request()
    {
        var defaults = new Request { Url = "", Headers = [new("A", "1")] };
        Collections.Import(
            new(new("a") { Defaults = defaults, Items = [Get("0"), new Folder("f") { Items = [Get("1"), Get("2")] }] }));

        var plan = Collections.Plan(IdOf("a/f"));

        Assert.Equal(["a/f/1", "a/f/2"], plan.Select(planned => planned.Path));
        Assert.Equal(defaults, plan[1].Folders[0].Defaults);
        Assert.Equal(plan[1].Folders, Collections.FoldersAround(plan[1].Id.Value));
    }

    [Fact]
    public void Ten_thousand_requests_are_all_kept_in_order()
    {
        var collection = new Collection(
            new("big") { Items = [.. Enumerable.Range(0, 10_000).Select(n => Get($"r{n % 5000}", $"http://a.test/{n}"))] });

        Assert.True(collection == Collections.Export(Collections.Import(collection).Id));
    }

    [Fact]
    public void Threads_that_write_at_once_lose_nothing()
    {
        Parallel.For(0, 40, new() { MaxDegreeOfParallelism = 4 }, n => Reopened().Collections.AddAt($"c/{n}", Get("")));

        Assert.Equal(40, Paths().Distinct().Count());
    }

    [Fact]
    public void A_folder_loads_whole_when_its_requests_lie_far_apart()
    {
        Item[] Many(string name) => [.. Enumerable.Range(0, 100).Select(count => Get($"{name}{count}", $"{name}/{count}"))];
        Collections.Import(new(new("c") { Items = [.. Many("early")] }));
        Collections.Import(new(new("other") { Items = [.. Many("between")] }));
        Collections.Import(new(new("c") { Items = [.. Many("late")] }), merge: true);

        Assert.Equal([.. Many("early"), .. Many("late")], Collections.Export(IdOf("c")).Root.Items);
    }
}
