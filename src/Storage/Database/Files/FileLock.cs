using System.Diagnostics;

namespace Workbench.Storage.Database.Files;

/// <summary>
/// Keeps other threads and processes away from a file. LiteDB's own locking does not hold in native code. The system frees this
/// lock when its process dies, so it is never stale.
/// </summary>
internal static class FileLock
{
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMac = 35;

    public static FileStream Take(string path, TimeSpan patience)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return PrivateFile.Open(Path.ChangeExtension(path, "lock"), FileMode.OpenOrCreate, FileShare.None);
            }
            catch (IOException error) when (error.HResult is WouldBlockOnLinux or WouldBlockOnMac)
            {
                if (Stopwatch.GetElapsedTime(started) > patience)
                {
                    var message = $"Another workbench is keeping {path} busy. Let it finish, or resume it if it is suspended.";
                    throw new StoreException(StoreFault.Unavailable, message);
                }

                Thread.Sleep(Random.Shared.Next(1, 6));
            }
        }
    }
}
