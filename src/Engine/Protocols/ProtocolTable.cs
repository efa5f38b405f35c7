namespace Workbench.Engine.Protocols;

/// <summary>Finds the protocol of a URL scheme. Nothing is created until its scheme is used, so HTTP pays for none of them.</summary>
internal static class ProtocolTable
{
    public static IProtocol? Find(string scheme) => scheme switch
    {
        _ => null,
    };
}
