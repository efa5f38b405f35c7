using Workbench.Engine.Curl;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>What the manual says of an option beyond its summary.</summary>
internal static class OptionRemarks
{
    public static IEnumerable<string> Of(CurlOption option) => new[]
    {
        option.Support == OptionSupport.Supported ? null : $"{option.Support}: {option.Reason}",
        option.Protocols is null ? null : "For " + option.Protocols.ToUpperInvariant().Replace(" ", ", "),
        option.Repeats ? "Can be repeated" : null,
        option.Role == OptionRole.Global ? "Holds across --next" : null,
    }.OfType<string>();
}
