using Workbench.App.Tui.Terminal;

namespace Workbench.App.Tests.Tui.Terminal;

public sealed class CrashLogTests
{
    [Fact]
    public void A_crash_log_is_private_and_says_where_but_quotes_no_data()
    {
        var error = Record.Exception(Fail);

        var path = CrashLog.Write(error)!;
        var (log, mode) = (File.ReadAllText(path), File.GetUnixFileMode(path));
        File.Delete(path);

        Assert.Contains($"{nameof(CrashLogTests)}.{nameof(Fail)}", log);
        Assert.Contains("caused by System.FormatException", log);
        Assert.DoesNotContain("hunter2", log);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, mode);
    }

    private static void Fail() => throw new InvalidOperationException("http://ada:hunter2@host", new FormatException("hunter2"));
}
