namespace Workbench.Engine.Tests.Curl;

/// <summary>The reference that skippable tests compare with. Other releases differ in their options and their bytes.</summary>
internal static class InstalledCurl
{
    private static readonly Lazy<Executable?> Found = new(() => Executable.Find("curl") is { } curl
        && Task.Run(() => curl.RunAsync("--version")).Result.Output.StartsWith("curl 7.88.", StringComparison.Ordinal)
            ? curl
            : null);

    public static Executable Program => Found.Value ?? throw new SkipException("curl 7.88 is not installed.");
}
