using System.IO.Compression;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Tests.Database;

public class StoreFileTests : StoreTest
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private string CollectionsPath => Store.CollectionFile.Path;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Everything_is_private(bool folderExists)
    {
        if (folderExists)
        {
            Directory.CreateDirectory(Store.Home.Data, (UnixFileMode)0b111_101_101);
        }

        Seed("c/r");
        Store.History.Clear();
        Store.State.Save("draft", Get("r"), CollectionJson.Default.SavedRequest);

        Assert.Equal(OwnerOnly | UnixFileMode.UserExecute, File.GetUnixFileMode(Store.Home.Data));
        Assert.All(Directory.GetFiles(Store.Home.Data), file => Assert.Equal(OwnerOnly, File.GetUnixFileMode(file)));
    }

    [Theory]
    [InlineData("/w", "/x", "/w", "/w")]
    [InlineData("", "/x", "/x/workbench", "/h/.config/workbench")]
    [InlineData(null, "relative", "/h/.local/share/workbench", "/h/.config/workbench")]
    public void Home_follows_the_variables(string? home, string xdgData, string data, string config)
    {
        var variables = new Dictionary<string, string>
        {
            ["WORKBENCH_HOME"] = home,
            ["XDG_DATA_HOME"] = xdgData,
            ["HOME"] = "/h",
        };

        Assert.Equal(new(data, config), WorkbenchHome.Find(variables.GetValueOrDefault));
    }

    [Theory]
    [InlineData("empty")]
    [InlineData("text")]
    [InlineData("cut short")]
    [InlineData("zeroed")]
    [InlineData("noise")]
    [InlineData("one letter")]
    public void A_damaged_file_is_set_aside_unchanged_and_reported(string damage)
    {
        Seed("Shop/Request");
        var bytes = File.ReadAllBytes(CollectionsPath);
        bytes = damage switch
        {
            "empty" => [],
            "text" => "not a store"u8.ToArray(),
            "cut short" => bytes[..12_000],
            "zeroed" => [.. bytes[..8192], .. new byte[bytes.Length - 8192]],
            "noise" =>
            [
                .. bytes[..8192],
                .. new Random(1).GetItems<byte>(bytes, bytes.Length - 8192).Select((value, at) => (byte)(value + at)),
            ],
            _ => Garbled(bytes, "\u0004Shop"u8),
        };
        File.WriteAllBytes(CollectionsPath, bytes);

        var store = Store.Open(Store.Home);
        store.Collections.AddAt("new/r", Get(""));

        var kept = Assert.Single(Directory.GetFiles(Store.Home.Data, "collections.damaged-*.db"));
        Assert.Equal(bytes, File.ReadAllBytes(kept));
        Assert.Contains(kept, Assert.Single(store.TakeNotices()));
        Assert.Equal(["new/r"], Paths());
    }

    [Fact]
    public void A_value_that_cannot_be_written_is_not_taken_for_damage()
    {
        Seed("c/r");
        var tooDeep = Enumerable.Range(0, 300).Aggregate(new FormPart(), (inner, _) => new() { Parts = [inner] });
        var request = new Request { Url = "", Body = new() { Parts = [tooDeep] } };

        Fails(StoreFault.Refused, () => Collections.AddAt("c/bad", new SavedRequest("", request)));

        Assert.Equal(["c/r"], Paths());
    }

    [Fact]
    public void Damaged_history_settings_and_state_never_block_the_collections()
    {
        Seed("c/r");
        Array.ForEach(["history.db", "settings.json", "screen.json"], name => Temp.Write($"home/{name}", "{ garbage"));

        var store = Store.Open(Store.Home);

        Assert.Empty(store.History.List());
        Assert.Equal(new Settings(), store.Settings);
        Assert.Null(store.State.Load("screen", CollectionJson.Default.SavedRequest));
        Assert.Equal(["c/r"], Paths());
        Assert.Collection(
            store.TakeNotices(),
            notice => Assert.Contains("history.db is damaged", notice),
            notice => Assert.Contains("settings.json:1", notice),
            notice => Assert.Contains("screen.json is damaged", notice));
    }

    [Theory]
    [InlineData("""{ "historyRuns": "many", "historyBodyBytes": 5 }""", "historyRuns should be a whole number")]
    [InlineData("""{ "historyRun": 1, /* note */ "historyBodyBytes": 5, }""", "no setting \"historyRun\"")]
    public void A_mistake_in_one_setting_is_named_and_the_others_apply(string json, string notice)
    {
        Temp.Write("home/settings.json", json);

        Assert.Equal(new(HistoryBodyBytes: 5), Store.Settings);
        Assert.Contains(notice, Assert.Single(Store.TakeNotices()));
    }

    [Fact]
    public void An_older_store_is_copied_before_it_is_migrated()
    {
        Seed("c/r");
        var before = File.ReadAllBytes(CollectionsPath);
        var later = new RecordFile(CollectionsPath)
        {
            Migrations = [records => records.Put("added", 1, [2]), records => records.Put("added", 2, [3])],
        };

        Assert.Equal("c/r", Assert.Single(new CollectionStore(later).Outline().Requests).Path);

        Assert.Equal((3, 2), later.Read(records => (records.Version, records.All("added").Count), () => default));
        Assert.Equal(before, File.ReadAllBytes(Assert.Single(Directory.GetFiles(Store.Home.Data, "collections.v1-*.db"))));
    }

    [Fact]
    public void A_migration_that_fails_leaves_the_store_as_it_was()
    {
        Seed("c/r");
        var later = new RecordFile(CollectionsPath)
        {
            Migrations = [records => records.Delete("outline", [1]), _ => throw new IOException("disk full")],
        };

        Fails(StoreFault.Unavailable, () => new CollectionStore(later).Outline());

        Assert.Equal(["c/r"], Paths());
    }

    [Fact]
    public void A_newer_store_is_refused_and_left_alone()
    {
        new CollectionStore(new(CollectionsPath) { Migrations = [_ => { }] }).AddAt("c/r", Get(""));
        var before = File.ReadAllBytes(CollectionsPath);

        Assert.Contains("newer release", Fails(StoreFault.TooNew, () => Store.Open(Store.Home)).Message);
        Fails(StoreFault.TooNew, () => Seed("c/other"));
        Assert.Equal(before, File.ReadAllBytes(CollectionsPath));
    }

    [Fact]
    public void A_lock_that_is_never_freed_ends_in_a_message()
    {
        var impatient = new RecordFile(CollectionsPath) { Patience = TimeSpan.Zero };

        var error = Store.CollectionFile.Locked(() => Fails(StoreFault.Unavailable, () => impatient.Write(_ => { })));

        Assert.StartsWith("Another workbench", error.Message);
    }

    /// <summary>
    /// The fixture was written by release 0.1.0. It must never be made again: every later release has to open it.
    /// </summary>
    [Fact]
    public void The_version_1_store_opens()
    {
        ZipFile.ExtractToDirectory(Path.Combine(AppContext.BaseDirectory, "Database", "store-v1.zip"), Store.Home.Data);

        var collection = Collections.Export(IdOf("Shop"));
        var login = (SavedRequest)collection.Root.Items[0];
        var baseline = Store.History.Load(Store.History.Baseline("Shop", IdOf("Shop"), "local").Id);

        Assert.Equal(["Shop/Log in", "Shop/Orders/GET /orders/{id}"], Paths());
        Assert.Equal(new Body { Kind = BodyKind.Json, Text = """{"user":"雪"}""" }, login.Request.Body);
        Assert.Equal((true, 2), (login.Request.Redirects.Follow, login.Request.Retry.Count));
        Assert.Equal([new(Expected: "200")], login.Checks);
        Assert.Equal([new("id", Subject.JsonPath, "$.id")], login.Captures);
        Assert.Equal("{{key}}", ((Folder)collection.Root.Items[1]).Defaults.Auth.Token);
        Assert.Contains(new("key", "example", Secret: true), collection.Environments[0].Variables);
        Assert.Equal("sid", Assert.Single(Store.Environments.LoadJar(Store.Environments.List()[0].Id)).Name);
        Assert.Equal("""{"id":7}"""u8.ToArray(), baseline.Results[0].Transfer.Last.Capture.Body.ToArray());
        Assert.Empty(Store.TakeNotices());
    }

    internal static byte[] Garbled(byte[] file, ReadOnlySpan<byte> text)
    {
        file[file.AsSpan().IndexOf(text)] ^= 1;
        return file;
    }
}
