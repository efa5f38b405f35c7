using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Exporting;

/// <summary>Writes the values of some variables into a request, and leaves every other reference as it is.</summary>
internal sealed class FolderValues(IEnumerable<Variable> variables)
{
    private readonly List<Definition> _definitions = [.. Scope.Define([.. variables], "folder")];

    public Request Fill(Request template)
    {
        if (_definitions.Count == 0)
        {
            return template;
        }

        var placeholders = new Placeholders();
        var texts = _definitions.Select(definition => definition.Value).Concat(RequestTexts.Of(template));
        var others = RequestTexts.References(texts)
            .Select(name => new Definition(name, placeholders.For(name), "", Literal: true));
        var expansion = new Expansion(new([.. others, .. _definitions]));
        return RequestJson.MapText(template, (_, text) => placeholders.ToTemplate(expansion.Expand(text)));
    }
}
