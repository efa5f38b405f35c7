using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

/// <summary>Imports text, and finds things in the result.</summary>
internal static class Imports
{
    public static ImportResult Read(string text, string name = "api.txt") => Importer.Read(Encoding.UTF8.GetBytes(text), name);

    public static string Refusal(string text) => Assert.Throws<ImportException>(() => Read(text)).Message;

    public static List<PlannedRequest> All(this ImportResult result) => [.. PlannedRequest.AllIn(result.Collection.Root)];

    public static SavedRequest Saved(this ImportResult result, string name) =>
        result.All().Single(planned => planned.Saved.Name == name).Saved;

    /// <summary>The request of that name with all that it inherits.</summary>
    public static Request Request(this ImportResult result, string name)
    {
        var planned = result.All().Single(planned => planned.Saved.Name == name);
        return Inheritance.Of(planned.Saved, planned.Folders).Request;
    }

    public static void HasNotice(this ImportResult result, string part) =>
        Assert.Contains(result.Notices, notice => notice.Contains(part, StringComparison.Ordinal));
}
