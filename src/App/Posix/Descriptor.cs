using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Workbench.Engine.Text;

namespace Workbench.App.Posix;

/// <summary>
/// A file descriptor as a stream. Console would set up the terminal and hide a closed pipe, and FileStream keeps an offset of
/// its own, which goes wrong when a shell shares one file between descriptors. Writes may come from any thread.
/// </summary>
internal sealed class Descriptor(int number) : Stream
{
    /// <summary>As much as stdio gathers. Larger writes go out at once, uncopied.</summary>
    private const int BufferSize = 4096;

    private readonly Lock _lock = new();
    private byte[]? _buffer;
    private int _buffered;
    private bool? _isTerminal;
    private nint _file;

    public int Number { get; } = number;
    public bool IsTerminal => _isTerminal ??= Libc.IsTerminal(Number) == 1;

    public override bool CanRead => true;
    public override bool CanWrite => true;
    public override bool CanSeek => false;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>For the .NET calls that take a handle. It does not own the descriptor.</summary>
    public SafeFileHandle Handle => new(Number, ownsHandle: false);

    /// <param name="mode">As for fopen: <c>w</c>, <c>a</c>, <c>r</c>, or <c>wx</c> for a file that must be new.</param>
    /// <exception cref="IOException">Its message is the system's, and its HResult is errno.</exception>
    public static Descriptor Open(string path, string mode) =>
        LibcFiles.Open(Name(path), mode) is not 0 and var file
            ? new(LibcFiles.DescriptorOf(file)) { _file = file }
            : throw LastError();

    public static byte[] Name(string path) => RawText.Encode(path + "\0");

    public static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage(), Marshal.GetLastPInvokeError());

    public void Write(string text) => Write(RawText.Encode(text));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        using var turn = _lock.EnterScope();
        if (_buffered + buffer.Length > BufferSize)
        {
            Flush();
        }

        if (buffer.Length > BufferSize)
        {
            WriteAll(buffer);
            return;
        }

        buffer.CopyTo((_buffer ??= new byte[BufferSize]).AsSpan(_buffered));
        _buffered += buffer.Length;
    }

    public override void Flush()
    {
        using var turn = _lock.EnterScope();
        (var count, _buffered) = (_buffered, 0);
        WriteAll(_buffer.AsSpan(0, count));
    }

    /// <summary>Writes at once. This is for messages, whose loss is no reason to fail a transfer.</summary>
    public void Print(string text)
    {
        try
        {
            using var turn = _lock.EnterScope();
            Write(text);
            Flush();
        }
        catch (IOException)
        {
            // There is nowhere left to report it.
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        nint count;
        while ((count = Libc.Read(Number, buffer, buffer.Length)) < 0)
        {
            WaitOrThrow(Libc.Readable);
        }

        return (int)count;
    }

    /// <summary>
    /// Throws away the last bytes written. That does nothing to a pipe or a device, which cannot take them back.
    /// </summary>
    public void TakeBack(long count)
    {
        Flush();
        var length = LibcFiles.Seek(Number, 0, SeekOrigin.End) - count;
        _ = length >= 0 && LibcFiles.Truncate(Number, length) == 0 ? LibcFiles.Seek(Number, length, SeekOrigin.Begin) : 0;
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Closes what <see cref="Open"/> opened, without flushing: a write that fails must be seen by its caller.</summary>
    protected override void Dispose(bool disposing)
    {
        _ = _file == 0 ? 0 : LibcFiles.Close(Interlocked.Exchange(ref _file, 0));
        base.Dispose(disposing);
    }

    private void WriteAll(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = (int)Libc.Write(Number, bytes, bytes.Length);
            if (count < 0)
            {
                WaitOrThrow(Libc.Writable);
            }

            bytes = bytes[Math.Max(count, 0)..];
        }
    }

    /// <summary>A parent process may have left the descriptor non-blocking.</summary>
    private void WaitOrThrow(short readiness)
    {
        var error = Marshal.GetLastPInvokeError();
        if (error != Libc.Interrupted && error != Libc.WouldBlock)
        {
            throw LastError();
        }

        _ = Libc.Poll([new(Number, readiness)], 1, Timeout.Infinite);
    }
}
