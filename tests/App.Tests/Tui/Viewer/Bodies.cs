using System.Text;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tests.Tui.Viewer;

/// <summary>Makes documents from bodies, as the viewer does.</summary>
internal static class Bodies
{
    public static CapturedBytes Capture(byte[] bytes)
    {
        var body = new CapturedBytes(HopCapture.BodyLimit);
        body.Append(bytes);
        return body;
    }

    public static TextDocument Open(CapturedBytes body, string? contentType)
    {
        var type = BodyType.Of(contentType, body.ToArray(BodyType.SampleSize));
        return new(body, type.Encoding, type.Format(), () => { });
    }

    /// <summary>With its index complete.</summary>
    public static TextDocument Open(string body, string? contentType = "application/json") =>
        Indexed(Open(Capture(Encoding.UTF8.GetBytes(body)), contentType));

    public static TextDocument Indexed(TextDocument document)
    {
        Assert.True(SpinWait.SpinUntil(() => !document.IsBusy, TimeSpan.FromMinutes(2)));
        return document;
    }

    public static string Text(this Document document) => DocumentText.Of(document, int.MaxValue)!;
}
