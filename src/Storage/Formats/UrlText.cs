using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Storage.Formats;

/// <summary>Takes apart and builds URLs that are templates, which no URL parser can read.</summary>
internal static class UrlText
{
    /// <summary>Adds encoded fields to the query, and encodes what other tools do when they send, such as spaces.</summary>
    public static string WithQuery(string url, IEnumerable<Field> fields) =>
        WithQuery(url, string.Join('&', fields.Select(field => $"{field.Name}={field.Value}")));

    public static string WithQuery(string url, string query)
    {
        var end = url.IndexOf('#') is >= 0 and var fragment ? fragment : url.Length;
        var joint = query == "" || url[..end] is [.., '?' or '&'] ? "" : url[..end].Contains('?') ? "&" : "?";
        url = url.Insert(end, joint + query);
        var start = url.IndexOf('?') is >= 0 and var mark ? mark : url.Length;
        return Template.MapLiterals(url[..start], text => text.Replace(" ", "%20").Replace("\n", "%0A").Replace("\r", "%0D"))
            + Template.MapLiterals(url[start..], RequestExpansion.ForQuery);
    }

    /// <summary>Percent-encodes a template's text and leaves its references.</summary>
    public static string Encode(string template) =>
        Template.MapLiterals(template, text => Percent.Encode(Template.Expand(text, _ => "")));

    /// <summary>The fields that are switched on, as a query or a form.</summary>
    public static string Encode(ValueList<Field> fields) =>
        string.Join('&', fields.Where(field => !field.Disabled).Select(field => $"{Encode(field.Name)}={Encode(field.Value)}"));

    /// <summary>A name for a request that has none: its method, host and path, but no credentials or query.</summary>
    public static string NameOf(Request request)
    {
        var address = request.Url.Split('?', '#')[0].Split("://", 2)[^1];
        var host = address.Split('/')[0];
        return Excerpt.Of($"{request.EffectiveMethod()} {address[(host.LastIndexOf('@') + 1)..].TrimEnd('/')}", 100);
    }
}
