using System.Runtime.InteropServices;
using System.Text.Json;
using Workbench.Storage.Database.Files;

namespace Workbench.Storage.Database.History;

/// <summary>The tables of the history file.</summary>
internal static class RunRecords
{
    public const string Summaries = "summaries";
    public const string Contents = "contents";
    public const string Batches = "batches";

    /// <summary>Lists of run ids, so that finding the oldest run or a baseline never reads every summary.</summary>
    private const string Lists = "lists";
    private const long AllRuns = 1;
    private const long PinnedRuns = 2;
    private const long LastRun = 3;

    /// <summary>Runs are counted from 1, since people type their numbers.</summary>
    public static long NewId(Records records)
    {
        var id = ReadList(records, LastRun).FirstOrDefault() + 1;
        WriteList(records, LastRun, [id]);
        return id;
    }

    /// <summary>Oldest first.</summary>
    public static long[] Ids(Records records) => ReadList(records, AllRuns);

    /// <summary>In the order in which they were pinned.</summary>
    public static long[] Pinned(Records records) => ReadList(records, PinnedRuns);

    public static void SetPinned(Records records, IEnumerable<long> ids) => WriteList(records, PinnedRuns, ids);

    public static List<RunSummary> ReadSummaries(Records records, IReadOnlyList<long> ids)
    {
        var (found, pinned) = (records.Find(Summaries, ids), Pinned(records));
        return
        [
            .. ids.Where(found.ContainsKey).Select(id =>
                JsonSerializer.Deserialize(found[id], HistoryJson.Default.RunSummary)! with { IsBaseline = pinned.Contains(id) }),
        ];
    }

    public static RunContents ReadContents(byte[] record) => JsonSerializer.Deserialize(record, HistoryJson.Default.RunContents)!;

    /// <summary>Adds or updates a run, and drops the oldest ones beyond the limit.</summary>
    public static void Write(Records records, RunSummary summary, RunContents contents, int limit)
    {
        records.Put(Summaries, summary.Id, JsonSerializer.SerializeToUtf8Bytes(summary, HistoryJson.Default.RunSummary));
        records.Put(Contents, summary.Id, JsonSerializer.SerializeToUtf8Bytes(contents, HistoryJson.Default.RunContents));
        var ids = Ids(records).Union([summary.Id]).ToList();
        WriteList(records, AllRuns, ids);
        if (ids.Count > limit)
        {
            Delete(records, [.. ids.Except(Pinned(records)).SkipLast(limit).Where(id => id != summary.Id)]);
        }
    }

    public static void Delete(Records records, long[] ids)
    {
        records.Delete(Batches, [.. records.Find(Contents, ids).Values.SelectMany(record => ReadContents(record).Batches)]);
        records.Delete(Contents, ids);
        records.Delete(Summaries, ids);
        WriteList(records, AllRuns, Ids(records).Except(ids));
        SetPinned(records, Pinned(records).Except(ids));
    }

    private static long[] ReadList(Records records, long key) => [.. MemoryMarshal.Cast<byte, long>(records.Find(Lists, key))];

    private static void WriteList(Records records, long key, IEnumerable<long> ids) =>
        records.Put(Lists, key, [.. MemoryMarshal.AsBytes<long>([.. ids])]);
}
