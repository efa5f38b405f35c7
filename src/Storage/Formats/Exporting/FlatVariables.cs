using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Exporting;

/// <summary>
/// A collection's variables for a format that has only one set of them: the environment's replace the collection's, and those
/// of folders are written out in the requests that use them.
/// </summary>
internal sealed class FlatVariables(Folder root, VariableSet? environment)
{
    private readonly ILookup<string, Variable> _overrides =
        (environment?.Variables ?? []).Where(variable => !variable.Disabled).ToLookup(variable => variable.Name);

    public IEnumerable<Variable> All => root.Variables.Where(IsInForce).Concat(_overrides.Select(named => named.Last()));

    /// <summary>The request with all that it inherits, and with references only to <see cref="All"/> and beyond.</summary>
    public Request Fill(PlannedRequest planned)
    {
        var template = Inheritance.Of(planned.Saved, planned.Folders).Request;
        var local = Scope.Define([.. planned.Folders.Skip(1).SelectMany(folder => folder.Variables).Where(IsInForce)], "")
            .ToList();
        if (local.Count == 0)
        {
            return template;
        }

        var placeholders = new Placeholders();
        var others = RequestTexts.References(RequestTexts.Of(template).Concat(local.Select(definition => definition.Value)))
            .Select(name => new Definition(name, placeholders.For(name), "", Literal: true));
        var expansion = new Expansion(new([.. others, .. local]));
        return RequestJson.MapText(template, (_, text) => placeholders.ToTemplate(expansion.Expand(text)));
    }

    private bool IsInForce(Variable variable) => !_overrides.Contains(variable.Name);
}
