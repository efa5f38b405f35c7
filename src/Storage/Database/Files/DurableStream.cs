namespace Workbench.Storage.Database.Files;

/// <summary>
/// A file as LiteDB is given it, so that we choose its mode and say when it closes. LiteDB syncs only files that it opened
/// itself, and it empties its log once the data file is flushed, so here a flush reaches the disk.
/// </summary>
internal sealed class DurableStream(FileStream file, bool isData) : Stream
{
    private const int InvalidStateFlag = 191;

    private bool _written;

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => true;
    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void SetLength(long value) => file.SetLength(value);

    public override void Write(byte[] buffer, int offset, int count)
    {
        // On meeting damage LiteDB sets a flag in the header. A damaged file is evidence, and is kept exactly as found.
        if (isData && Position == 0 && count > InvalidStateFlag && buffer[offset + InvalidStateFlag] == 1)
        {
            return;
        }

        _written = true;
        file.Write(buffer, offset, count);
    }

    public override void Flush()
    {
        file.Flush(flushToDisk: _written);
        _written = false;
    }
}
