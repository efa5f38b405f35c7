using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>--etag-compare and --etag-save, which may name the same file.</summary>
internal static class Etags
{
    /// <summary>Reads the tag to compare, and makes sure that the file to save to can be made before anything is sent.</summary>
    public static Header? Begin(HttpOptions options)
    {
        var known = options.EtagCompareFile is { } path ? LocalFile.TryRead(path) : null;
        if (options is { EtagCompareFile: { } missing, EtagSaveFile: null } && known is null)
        {
            throw new TransferException(ErrorCode.ReadFailed, $"Failed to open {missing}");
        }

        if (options.EtagSaveFile is not (null or "-") and var target)
        {
            Write(target, () => File.AppendAllBytes(target, []));
        }

        var tag = RawText.Decode(known).Replace("\r", "").Replace("\n", "");
        return options.EtagCompareFile is null ? null : new("If-None-Match", tag == "" ? "\"\"" : tag);
    }

    public static void Save(TransferContext context, ResponseHead response)
    {
        if (context.Request.Http.EtagSaveFile is { } path && (response.Status != 304 || response.Header("ETag") is not null))
        {
            var line = RawText.Encode(response.Header("ETag") is [_, ..] tag ? tag + "\n" : "");
            Write(path, path == "-"
                ? () => context.Session.StandardOutput?.Invoke().Write(line)
                : () => File.WriteAllBytes(path, line));
        }
    }

    private static void Write(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            var cause = LocalFile.Describe(error, path);
            throw new TransferException(ErrorCode.ReadFailed, $"Failed creating file for saving etags: \"{path}\": {cause}");
        }
    }
}
