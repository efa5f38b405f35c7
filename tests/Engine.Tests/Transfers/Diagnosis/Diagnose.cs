using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.Engine.Tests.Transfers.Diagnosis;

/// <summary>Runs a real transfer and examines it.</summary>
internal static class Diagnose
{
    public static Request Get(string url) => new() { Url = url, Redirects = new() { Follow = true } };

    public static Request Post(string url) => Get(url) with { Body = new() { Kind = BodyKind.Text, Text = "x=1" } };

    public static Request As(this Request request, string user, string password) =>
        request with { Auth = new() { Enabled = true, User = user, Password = password } };

    /// <summary>Notes are left out unless asked for, since they are no alarm.</summary>
    public static async Task<List<Finding>> FindingsAsync(this Request request, Severity least = Severity.Warning)
    {
        using var session = new TransferSession { GetVariable = _ => null };
        using var result = await session.RunAsync(request, new() { Capture = true });
        return [.. Diagnoser.Examine(request, result.Hops, result.Error).Where(finding => finding.Severity <= least)];
    }

    public static async Task<Finding> FindingAsync(this Request request, FindingKind kind)
    {
        var finding = Assert.Single(await request.FindingsAsync());
        Assert.Equal(kind, finding.Kind);
        return finding;
    }

    public static async Task AssertCuredByAsync(this Request request, Finding finding) =>
        Assert.Empty(await finding.Fix!.Apply(request).FindingsAsync());
}
