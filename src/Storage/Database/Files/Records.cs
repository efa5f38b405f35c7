using System.Numerics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using LiteDB;
using LiteDB.Engine;

namespace Workbench.Storage.Database.Files;

/// <summary>
/// An open LiteDB file as tables of byte records with numeric keys. Only <see cref="BsonDocument"/> is used, since the object
/// mapper fails in native code. A record is split over as many documents as it needs and has a checksum, which LiteDB lacks.
/// </summary>
/// <remarks>Anything wrong with the file's content is thrown as <see cref="InvalidDataException"/>.</remarks>
internal sealed class Records : IDisposable
{
    private const int PartSize = 1 << 20;
    private const int PageSize = 8192;
    private const int FewestWalked = 32;
    private const string VersionPragma = "USER_VERSION";

    private readonly FileStream _data;
    private readonly FileStream _log;
    private readonly LiteEngine _engine;

    /// <summary>A transaction that met a damaged page can throw from its finalizer, which would end the process.</summary>
    static Records() => ExceptionHandling.SetUnhandledExceptionHandler(error => error is LiteException);

    /// <param name="create">Whether the file is new. An empty file is otherwise a damaged one.</param>
    public Records(string path, bool create = false)
    {
        _data = PrivateFile.Open(path, create ? FileMode.Create : FileMode.Open);
        try
        {
            if (!create)
            {
                CheckHeader(_data);
            }

            _log = PrivateFile.Open(LogOf(path), create ? FileMode.Create : FileMode.OpenOrCreate);
            _engine = Guard(() => new LiteEngine(new EngineSettings
            {
                DataStream = new DurableStream(_data, isData: true),
                LogStream = new DurableStream(_log, isData: false),
                Collation = Collation.Binary,
            }));
        }
        catch
        {
            _data.Dispose();
            _log?.Dispose();
            throw;
        }
    }

    public int Version
    {
        get => Guard(() => _engine.Pragma(VersionPragma).AsInt32);
        set => Guard(() => _engine.Pragma(VersionPragma, value));
    }

    /// <summary>LiteDB's write-ahead log, which after a crash holds the last writes.</summary>
    public static string LogOf(string path) => path + "-log";

    /// <summary>Makes all the writes or none. They are on the disk when this returns.</summary>
    public T Transact<T>(Func<Records, T> work)
    {
        Guard(_engine.BeginTrans);
        var result = work(this);
        Guard(_engine.Commit);
        _log.Flush(flushToDisk: true);
        return result;
    }

    public byte[]? Find(string table, long key) =>
        Documents(table, Query.EQ("_id", key)) is [var found] ? Unpack(table, found) : null;

    /// <summary>
    /// Many keys are mostly neighbours, and one walk along the index costs far less than a search for each. Those that a short
    /// walk does not reach are searched for.
    /// </summary>
    public Dictionary<long, byte[]> Find(string table, IEnumerable<long> keys)
    {
        var missing = keys.ToHashSet();
        var walked = missing.Count < FewestWalked
            ? []
            : Read(table, new() { Where = { Query.GTE("_id", missing.Min()) }, Limit = missing.Count + FewestWalked });
        var found = walked.FindAll(document => missing.Remove(KeyOf(document)));
        if (missing.Count > 0)
        {
            var wanted = new BsonArray(missing.Select(key => new BsonValue(key)));
            found.AddRange(Documents(table, BsonExpression.Create("_id IN @0", wanted)));
        }

        return found.ToDictionary(KeyOf, document => Unpack(table, document));
    }

    /// <summary>In the order of their keys.</summary>
    public List<(long Key, byte[] Value)> All(string table) =>
        [.. Read(table, new()).Select(document => (KeyOf(document), Unpack(table, document)))];

    /// <summary>0 when the table is empty.</summary>
    public long LastKey(string table) =>
        Read(table, new() { Select = "{ _id }", OrderBy = "_id", Order = Query.Descending, Limit = 1 }) is [var last]
            ? KeyOf(last)
            : 0;

    public void Put(string table, long key, byte[] value)
    {
        DeleteParts(table, [key]);
        Guard(() => _engine.Upsert(table, [Pack(table, key, value)], BsonAutoId.Int64));
    }

    /// <summary>Adds records whose keys are new, faster than <see cref="Put"/>.</summary>
    public void Add(string table, IEnumerable<(long Key, byte[] Value)> records)
    {
        foreach (var batch in records.Chunk(1000))
        {
            var documents = batch.Select(record => Pack(table, record.Key, record.Value)).ToList();
            Guard(() => _engine.Insert(table, documents, BsonAutoId.Int64));
        }
    }

    public void Delete(string table, IReadOnlyCollection<long> keys)
    {
        DeleteParts(table, keys);
        Guard(() => _engine.Delete(table, keys.Select(key => new BsonValue(key))));
    }

    /// <summary>Reads every document, so that damage anywhere shows.</summary>
    public void Verify()
    {
        foreach (var table in Tables())
        {
            foreach (var key in Keys(table))
            {
                _ = Find(table, key) ?? throw new InvalidDataException("an index is broken");
            }
        }
    }

    public List<string> Tables() => [.. Documents("$cols", Query.EQ("type", "user")).Select(table => table["name"].AsString)
        .Where(name => !name.EndsWith(PartsOf(""), StringComparison.Ordinal))];

    public List<long> Keys(string table) =>
        [.. Read(table, new Query { Select = BsonExpression.Create("{ _id }") }).Select(KeyOf)];

    /// <summary>Drops an open transaction, and folds the log into the file if the disk has room.</summary>
    public void Dispose()
    {
        var spent = _log.Length == 0 || TryCheckpoint();
        _engine.Dispose();
        _data.Dispose();
        _log.Dispose();
        if (spent)
        {
            File.Delete(_log.Name);
        }
    }

    /// <summary>LiteDB would start a new database over a short file, and mark a foreign one.</summary>
    private static void CheckHeader(FileStream data)
    {
        var signature = "** This is a LiteDB file **"u8;
        Span<byte> found = stackalloc byte[signature.Length];
        RandomAccess.Read(data.SafeFileHandle, found, fileOffset: 32);
        if (data.Length < PageSize || !found.SequenceEqual(signature))
        {
            throw new InvalidDataException(data.Length == 0 ? "it is empty" : "it does not start as a store does");
        }

        // A full disk can leave half a page, but then the log still holds all of it.
        if (data.Length % PageSize != 0 && new FileInfo(LogOf(data.Name)) is { Exists: false } or { Length: 0 })
        {
            throw new InvalidDataException("it has been cut short");
        }
    }

    /// <summary>On a damaged page LiteDB can throw almost anything.</summary>
    private static T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (!PrivateFile.IsDiskFault(error) && error is not OutOfMemoryException)
        {
            throw new InvalidDataException("its pages cannot be read", error);
        }
    }

    private static string PartsOf(string table) => $"{table}_parts";

    private static long KeyOf(BsonDocument document) =>
        document["_id"].IsInt64 ? document["_id"].AsInt64 : throw new InvalidDataException("a record has no key");

    private static int Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (var rest in bytes[(bytes.Length & ~7)..])
        {
            sum = BitOperations.Crc32C(sum, rest);
        }

        return (int)sum;
    }

    /// <summary>After a checkpoint, whatever is left in the log belongs to a write that never finished.</summary>
    private bool TryCheckpoint()
    {
        try
        {
            Guard(_engine.Rollback);
            Guard(_engine.Checkpoint);
            return true;
        }
        catch (Exception error) when (error is InvalidDataException || PrivateFile.IsDiskFault(error))
        {
            return false;
        }
    }

    private BsonDocument Pack(string table, long key, byte[] value)
    {
        for (var at = PartSize; at < value.Length; at += PartSize)
        {
            var part = new BsonDocument
            {
                ["_id"] = $"{key}/{at / PartSize}",
                ["data"] = value[at..Math.Min(value.Length, at + PartSize)],
            };
            Guard(() => _engine.Insert(PartsOf(table), [part], BsonAutoId.Int64));
        }

        return new()
        {
            ["_id"] = key,
            ["data"] = value.Length > PartSize ? value[..PartSize] : value,
            ["size"] = value.Length,
            ["sum"] = Checksum(value),
        };
    }

    private byte[] Unpack(string table, BsonDocument document)
    {
        var value = DataOf(document);
        if (document["size"] is { IsInt32: true, AsInt32: > PartSize and var size })
        {
            using var whole = new MemoryStream();
            whole.Write(value);
            for (var part = 1; part <= (size - 1) / PartSize; part++)
            {
                whole.Write(DataOf(Documents(PartsOf(table), Query.EQ("_id", $"{KeyOf(document)}/{part}")).FirstOrDefault()));
            }

            value = whole.ToArray();
        }

        return document["sum"] == Checksum(value)
            ? value
            : throw new InvalidDataException("a record does not match its checksum");

        static byte[] DataOf(BsonDocument? document) =>
            document?["data"] is { IsBinary: true } data
                ? data.AsBinary
                : throw new InvalidDataException("part of a record is missing");
    }

    private void DeleteParts(string table, IEnumerable<long> keys)
    {
        foreach (var key in keys)
        {
            for (var part = 1; Guard(() => _engine.Delete(PartsOf(table), [$"{key}/{part}"])) > 0;)
            {
                part++;
            }
        }
    }

    private List<BsonDocument> Documents(string table, BsonExpression filter) => Read(table, new() { Where = { filter } });

    private List<BsonDocument> Read(string table, Query query) => Guard(() =>
    {
        using var reader = _engine.Query(table, query);
        return reader.ToEnumerable().Select(value => value.AsDocument).ToList();
    });
}
