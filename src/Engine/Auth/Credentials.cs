namespace Workbench.Engine.Auth;

internal sealed record Credentials(string User, string Password)
{
    /// <summary>Keeps the password out of logs and assertion messages.</summary>
    public override string ToString() => User;
}
