using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Bodies;

/// <summary>Opens the files that a body names, where <c>-</c> is standard input.</summary>
internal sealed class BodyFiles(Func<Stream>? standardInput)
{
    private RequestBody? _wholeInput;

    /// <summary>A body of known length: a pipe is read to its end first.</summary>
    public RequestBody Whole(string path) => path == "-" ? _wholeInput ??= Buffered(Streamed(path)) : Buffered(Streamed(path));

    /// <summary>A body that is read as it is sent. From a pipe, its length is unknown and it can be sent only once.</summary>
    public RequestBody Streamed(string path)
    {
        if (path == "-")
        {
            return Once(standardInput?.Invoke()
                ?? throw new TransferException(
                    ErrorCode.ReadFailed, "The body comes from standard input, which is not available here"));
        }

        var file = OpenFile(path);
        if (!file.CanSeek)
        {
            return Once(file);
        }

        using (file)
        {
            // Files under /proc claim to be empty.
            return file.Length == 0 && file.ReadByte() >= 0 ? new(null, Reopen) : new(file.Length, Reopen);
        }

        Stream Reopen() => new DiskStream(OpenFile(path));
    }

    private static RequestBody Buffered(RequestBody body) => body.Length is null ? RequestBody.Of(body.ReadAll()) : body;

    private static RequestBody Once(Stream source)
    {
        var pipe = new PipeStream(source);
        return new(null, () => pipe.WasRead
            ? throw new TransferException(ErrorCode.RewindFailed, "necessary data rewind wasn't possible")
            : pipe);
    }

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            var cause = LocalFile.Describe(error, path);
            throw new TransferException(ErrorCode.ReadFailed, $"Failed to open/read local data from file '{path}': {cause}");
        }
    }

    /// <summary>A disk does not keep a reader waiting, so a trip through the thread pool would only cost time.</summary>
    private sealed class DiskStream(FileStream file) : ReadOnlyStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            try
            {
                return new(file.Read(buffer.Span));
            }
            catch (IOException error)
            {
                throw new TransferException(ErrorCode.ReadFailed, $"Failed to read local data: {error.Message}");
            }
        }

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>A read from a pipe cannot be interrupted, so cancelling leaves it behind.</summary>
    private sealed class PipeStream(Stream source) : ReadOnlyStream
    {
        private readonly byte[] _own = new byte[64 * 1024];

        public bool WasRead { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            WasRead = true;
            return source.Read(buffer, offset, count);
        }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await Task.Run(() => Read(_own, 0, Math.Min(buffer.Length, _own.Length))).WaitAsync(cancellationToken);
            _own.AsMemory(0, count).CopyTo(buffer);
            return count;
        }
    }
}
