namespace Workbench.Engine.Http.Cookies;

/// <summary>The cookies of a session or an environment. Transfers may share one.</summary>
internal sealed class CookieJar(IEnumerable<Cookie>? cookies = null)
{
    private readonly List<Cookie> _cookies = [.. cookies ?? []];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Cookie> Snapshot()
    {
        lock (_cookies)
        {
            return [.. _cookies];
        }
    }
}
