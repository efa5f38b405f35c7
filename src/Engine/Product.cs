namespace Workbench.Engine;

/// <summary>How the program names itself. A test keeps the version in step with the build's.</summary>
internal static class Product
{
    public const string Version = "0.1.0";
    public const string UserAgent = "workbench/" + Version;
}
