using Workbench.Engine.Text;
using Workbench.Storage.Database;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Tests.Database;

public class BackupTests : StoreTest
{
    private string BackupPath => Temp.PathOf("backup.zip");

    [Fact]
    public void A_restore_brings_back_the_backup_and_can_itself_be_undone()
    {
        Seed("c/before");
        Store.Environments.Add(new("local"));
        Store.History.Begin("c", null, null).Finish(new("c"));
        Backup.Write(Store, BackupPath);
        Seed("c/after");
        Store.History.Clear();

        var replaced = Backup.Restore(Store, BackupPath);

        Assert.Equal(["c/before"], Paths());
        Assert.Equal((1, 1), (Store.Environments.List().Count, Store.History.List().Count));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(BackupPath));

        Fails(StoreFault.Refused, () => Backup.Restore(Store, replaced[1]));
        Backup.Restore(Store, replaced[0]);
        Assert.Equal(["c/before", "c/after"], Paths());
    }

    [Fact]
    public void A_backup_made_after_a_crash_can_be_restored()
    {
        Seed("c/r");
        File.WriteAllBytes(Records.LogOf(Store.CollectionFile.Path), [.. File.ReadAllBytes(Store.CollectionFile.Path)[^8192..]]);

        Backup.Write(Store, BackupPath);
        Backup.Restore(Store, BackupPath);

        Assert.Equal(["c/r"], Paths());
    }

    [Fact]
    public void What_is_not_a_whole_backup_changes_nothing()
    {
        Seed("c/r");
        Backup.Write(Store, BackupPath);
        var zip = File.ReadAllBytes(BackupPath);
        byte[][] broken = [[], "text"u8.ToArray(), zip[..(zip.Length / 2)], [.. zip[..100], .. new byte[200], .. zip[300..]]];

        Assert.All(broken, bytes => Fails(StoreFault.Refused, () => Backup.Restore(Store, Temp.Write("broken", bytes))));

        Assert.Equal(["c/r"], Paths());
        Assert.Equal(
            ["collections.db", "collections.lock", "history.lock"],
            Directory.GetFiles(Store.Home.Data).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_damaged_store_never_replaces_a_good_backup()
    {
        Collections.AddAt("c/r", Get("") with { Description = "only in the record" });
        Backup.Write(Store, BackupPath);
        File.WriteAllBytes(
            Store.CollectionFile.Path, StoreFileTests.Garbled(File.ReadAllBytes(Store.CollectionFile.Path), "only in"u8));

        Fails(StoreFault.Damaged, () => Backup.Write(Store, BackupPath));

        Backup.Restore(Store, BackupPath);
        Assert.Equal(["c/r"], Paths());
    }

    [Theory]
    [InlineData("only in the record", "Shop/one (damaged)", "Shop/two")]
    [InlineData("\u0003two", "Salvaged/one", "Salvaged/two")]
    public void Salvage_takes_the_records_that_are_whole(string damagedText, params string[] paths)
    {
        Collections.Import(
            new(new("Shop") { Items = [Get("one") with { Description = "only in the record" }, Get("two")] }, [new("local")]));
        var bytes = StoreFileTests.Garbled(File.ReadAllBytes(Store.CollectionFile.Path), RawText.Encode(damagedText));
        var damaged = Temp.Write("damaged.db", bytes);

        Assert.Contains("--salvage", Fails(StoreFault.Refused, () => Backup.Restore(Store, damaged)).Message);
        Backup.Restore(Store, damaged, salvage: true);

        Assert.Equal(paths, Paths());
        Assert.Equal(Get("two"), Collections.Load(IdOf(paths[1])).Item);
        Assert.Single(Store.Environments.List());
    }

    [Fact]
    public void Salvage_survives_any_ruined_page_and_the_finalizers_that_it_leaves()
    {
        Collections.Import(new(new("Shop") { Items = [.. Enumerable.Range(0, 40).Select(n => Get($"r{n}"))] }));
        var (sound, salvaged) = (File.ReadAllBytes(Store.CollectionFile.Path), 0);
        for (var page = 8192; page < sound.Length; page += 8192)
        {
            var bytes = sound.ToArray();
            new Random(page).NextBytes(bytes.AsSpan(page, 8192));

            var error = Record.Exception(() => Backup.Restore(Store, Temp.Write("damaged.db", bytes), salvage: true));
            GC.Collect();
            GC.WaitForPendingFinalizers();

            Assert.True(error is null or StoreException { Fault: StoreFault.Refused }, error?.ToString());
            salvaged += error is null && Paths().Count == 40 ? 1 : 0;
        }

        Assert.NotEqual(0, salvaged);
    }
}
