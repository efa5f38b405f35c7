using Workbench.Engine.Http.Cookies;
using Workbench.Storage.Database;

namespace Workbench.Storage.Tests.Database;

public class EnvironmentStoreTests : StoreTest
{
    [Fact]
    public void A_collection_sees_its_own_environments_before_the_shared_ones()
    {
        var a = Collections.Import(new(new("a") { Items = [Get("1")] }, [new("local", [new("host", "a")])]));
        Collections.Import(new(new("b") { Items = [Get("1")] }, [new("local", [new("host", "b")]), new("only b")]));
        var shared = Collections.Import(new(new("environments alone"), [new("local", [new("host", "shared")]), new("prod")]));

        Assert.Null(shared);
        Assert.Equal([new("local", [new("host", "a")]), new("prod")], Store.Environments.For(a.Id).Select(stored => stored.Set));
        Assert.Equal("shared", Store.Environments.For(null)[0].Set.Variables[0].Value);
    }

    [Fact]
    public void Importing_an_environment_again_never_overwrites_it()
    {
        foreach (var value in new[] { "1", "1", "2" })
        {
            Collections.Import(new(new("e"), [new("local", [new("k", value)])]));
        }

        Assert.Equal(["local", "local 2"], Store.Environments.List().Select(stored => stored.Name));
    }

    [Fact]
    public void A_stale_edit_and_a_taken_name_are_refused()
    {
        var (local, prod) = (Store.Environments.Add(new("local")), Store.Environments.Add(new("prod")));
        Reopened().Environments.Save(local.Id, new("local", [new("k", "v")]), local.Revision);

        Fails(StoreFault.Conflict, () => Store.Environments.Save(local.Id, new("local"), local.Revision));
        Fails(StoreFault.Refused, () => Store.Environments.Save(prod.Id, new("local"), prod.Revision));
        Fails(StoreFault.Refused, () => Store.Environments.Add(new("prod")));
    }

    [Fact]
    public void Two_processes_change_one_jar_without_undoing_each_other()
    {
        var id = Store.Environments.Add(new("local")).Id;
        Cookie[] start = [new("kept", "1"), new("changed", "1") { Domain = "a.test", Expires = 5 }, new("removed", "1")];
        Store.Environments.SaveJar(id, start);

        Reopened().Environments.UpdateJar(id, start, [.. start, new("other", "1")]);
        Store.Environments.UpdateJar(id, start, [start[0], start[1] with { Value = "2" }]);

        Assert.Equal([start[0], new("other", "1"), start[1] with { Value = "2" }], Store.Environments.LoadJar(id));
        Assert.Empty(Store.Environments.LoadJar(null));
        Store.Environments.Delete(id);
        Assert.Empty(Store.Environments.LoadJar(id));
    }
}
