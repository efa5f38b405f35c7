using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>The range of -r or -C, fitted to a remote file.</summary>
/// <param name="Count">Null: all the rest, of a file whose size is not known.</param>
/// <param name="IsRange">Whether the part may end before the file does.</param>
internal readonly record struct ByteWindow(long Offset, long? Count, bool IsRange = false)
{
    public static ByteWindow Of(ContentOptions content, long? size)
    {
        var (offset, count) = ByteRange.Of(content, size);
        return offset > size
            ? throw new TransferException(ErrorCode.BadResume, $"Offset ({offset}) was beyond file size ({size})")
            : new(offset, count is null || count > size - offset ? size - offset : count, IsRange: count is not null);
    }
}
