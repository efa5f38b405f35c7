using Microsoft.Win32.SafeHandles;

namespace Workbench.Engine.Transfers;

/// <summary>The bytes of one hop.</summary>
internal sealed class HopCapture : IDisposable
{
    public const long BodyLimit = 1L << 30;
    private const long SampleLimit = 1L << 20;

    /// <summary>The response body, with its codings undone.</summary>
    public CapturedBytes Body { get; } = new(BodyLimit);

    public CapturedBytes SentBody { get; } = new(SampleLimit);
    public CapturedBytes WireSent { get; } = new(SampleLimit);
    public CapturedBytes WireReceived { get; } = new(SampleLimit);

    public void Dispose()
    {
        Body.Dispose();
        SentBody.Dispose();
        WireSent.Dispose();
        WireReceived.Dispose();
    }
}

/// <summary>
/// Bytes that one thread appends while others read. Past a megabyte they move to a private temporary file that is unlinked
/// at once, so that not even a crash leaves it behind.
/// </summary>
internal sealed class CapturedBytes(long limit) : IDisposable
{
    private const int MemoryLimit = 1 << 20;

    private readonly Lock _lock = new();
    private byte[] _memory = [];
    private SafeFileHandle? _file;

    public long Length { get; private set; }

    /// <summary>Whether there was more than is kept here.</summary>
    public bool IsTruncated { get; set; }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            if (bytes.Length > limit - Length)
            {
                IsTruncated = true;
                bytes = bytes[..(int)(limit - Length)];
            }

            var end = Length + bytes.Length;
            if (end > MemoryLimit)
            {
                RandomAccess.Write(_file ??= Spill(), bytes, Length);
            }
            else
            {
                if (end > _memory.Length)
                {
                    Array.Resize(ref _memory, (int)Math.Min(MemoryLimit, Math.Max(end, _memory.Length * 2L)));
                }

                bytes.CopyTo(_memory.AsSpan((int)Length));
            }

            Length = end;
        }
    }

    /// <summary>Fills as much of the buffer as there are bytes from that offset, and returns how many.</summary>
    public int Read(long offset, Span<byte> buffer)
    {
        lock (_lock)
        {
            var count = (int)Math.Clamp(Length - offset, 0, buffer.Length);
            if (_file is not null && count > 0)
            {
                return RandomAccess.Read(_file, buffer[..count], offset);
            }

            _memory.AsSpan(count == 0 ? 0 : (int)offset, count).CopyTo(buffer);
            return count;
        }
    }

    public byte[] ToArray(int most = int.MaxValue)
    {
        var bytes = new byte[Math.Min(Length, most)];
        return Read(0, bytes) == bytes.Length ? bytes : [];
    }

    public void CopyTo(Stream target)
    {
        var buffer = new byte[64 * 1024];
        for (long at = 0; Read(at, buffer) is > 0 and var count; at += count)
        {
            target.Write(buffer, 0, count);
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _file?.Dispose();
            (_file, _memory, Length, limit) = (null, [], 0, 0);
        }
    }

    private SafeFileHandle Spill()
    {
        var path = Path.GetTempFileName();
        var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite);
        File.Delete(path);
        RandomAccess.Write(file, _memory.AsSpan(0, (int)Length), 0);
        _memory = [];
        return file;
    }
}
