namespace Workbench.Engine.Replay.OAuth;

/// <param name="Expires">Null when the server did not say.</param>
internal sealed record Token(string Access, string? Refresh, DateTimeOffset? Expires)
{
    /// <summary>Keeps the token out of logs and assertion messages.</summary>
    public override string ToString() => "token";
}

/// <summary>Where a person approves a device, and the code to enter there. Both are the server's words.</summary>
internal sealed record DevicePrompt(string Url, string Code, TimeSpan ValidFor);
