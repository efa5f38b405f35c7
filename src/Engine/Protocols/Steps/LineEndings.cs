using System.Buffers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>Converts the line endings of one stream, piece by piece. A result is valid until the next call.</summary>
internal sealed class LineEndings
{
    private readonly ArrayBufferWriter<byte> _result = new();
    private byte _previous;

    /// <summary>Puts a CR before each LF that lacks one.</summary>
    public ReadOnlyMemory<byte> ToCrlf(ReadOnlySpan<byte> bytes)
    {
        _result.ResetWrittenCount();
        var target = _result.GetSpan(bytes.Length * 2);
        var length = 0;
        foreach (var value in bytes)
        {
            if (value == '\n' && _previous != '\r')
            {
                target[length++] = (byte)'\r';
            }

            target[length++] = _previous = value;
        }

        _result.Advance(length);
        return _result.WrittenMemory;
    }

    /// <summary>CRLF and a lone CR both become LF, as in curl's ASCII downloads.</summary>
    public ReadOnlyMemory<byte> ToLf(ReadOnlySpan<byte> bytes)
    {
        _result.ResetWrittenCount();
        var target = _result.GetSpan(bytes.Length);
        var length = 0;
        foreach (var value in bytes)
        {
            if (value != '\n' || _previous != '\r')
            {
                target[length++] = value == '\r' ? (byte)'\n' : value;
            }

            _previous = value;
        }

        _result.Advance(length);
        return _result.WrittenMemory;
    }
}
