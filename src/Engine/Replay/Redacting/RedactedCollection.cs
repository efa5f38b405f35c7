using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Redacting;

/// <summary>
/// Hides a collection's secrets. A variable is one if it is marked so, is named like one, or stands where a secret does: what
/// <c>{{pw}}</c> holds is a password as soon as some request uses it as its password.
/// </summary>
internal sealed class RedactedCollection
{
    /// <summary>A password such as "pass" would be found inside ordinary words.</summary>
    private const int ShortestSearched = 6;

    private readonly HashSet<string> _secretNames;
    private readonly string[] _secretValues;

    private RedactedCollection(Collection collection)
    {
        var variables = CollectionWalk.Variables(collection).ToLookup(variable => variable.Name);
        var declared = variables.Where(
            named => named.Any(variable => variable.Secret || Secrets.IsSecret(variable.Name, variable.Value)));
        _secretNames =
            [.. declared.Select(named => named.Key), .. CollectionWalk.Requests(collection.Root).SelectMany(UsedAsSecrets)];
        for (var pending = new Queue<string>(_secretNames); pending.TryDequeue(out var name);)
        {
            var parts = RequestTexts.References(variables[name].Select(variable => variable.Value));
            parts.Where(_secretNames.Add).ToList().ForEach(pending.Enqueue);
        }

        _secretValues = Searched(_secretNames.SelectMany(name => variables[name]).Select(variable => variable.Value));
    }

    public static Collection Of(Collection collection)
    {
        var redaction = new RedactedCollection(collection);
        var environments = collection.Environments.Select(set => set with { Variables = redaction.Redact(set.Variables) });
        return new((Folder)redaction.Redact(collection.Root), [.. environments]);
    }

    /// <summary>Puts a marker in place of each reference, and sees which markers redaction takes away.</summary>
    private static IEnumerable<string> UsedAsSecrets(Request template)
    {
        if (!RequestTexts.References(template).Any())
        {
            return [];
        }

        var marked = RequestJson.MapText(template, (_, text) => Template.Expand(text, name => $"\u0001{name}\u0002"));
        var kept = RequestTexts.Of(Secrets.Redact(marked)).SelectMany(Marked).CountBy(name => name).ToDictionary();
        return RequestTexts.Of(marked).SelectMany(Marked).CountBy(name => name)
            .Where(uses => kept.GetValueOrDefault(uses.Key) < uses.Value).Select(uses => uses.Key);

        static IEnumerable<string> Marked(string text) => text.Split('\u0001').Skip(1).Select(piece => piece.Split('\u0002')[0]);
    }

    private static string[] Searched(IEnumerable<string> values) =>
        [.. values.Where(value => value.Length >= ShortestSearched && !Template.References(value).Any()).Distinct()];

    private Item Redact(Item item)
    {
        var description = item.Description is null ? null : Secrets.Scrub(item.Description, _secretValues);
        if (item is SavedRequest saved)
        {
            string[] secrets = [.. _secretValues, .. Searched(Secrets.ValuesOf(saved.Request))];
            return Redaction.Of(saved, secrets) with { Description = description };
        }

        var folder = (Folder)item;
        return folder with
        {
            Description = description,
            Defaults = folder.Defaults is { } defaults ? ((SavedRequest)Redact(new SavedRequest("", defaults))).Request : null,
            Variables = Redact(folder.Variables),
            Items = [.. folder.Items.Select(Redact)],
        };
    }

    private ValueList<Variable> Redact(ValueList<Variable> variables) =>
    [
        .. variables.Select(variable => variable with
        {
            Value = _secretNames.Contains(variable.Name) && Template.Expand(variable.Value, _ => "") != ""
                ? Secrets.Mask
                : Secrets.ScrubTemplate(Secrets.MaskBody(Secrets.MaskUrl(variable.Value)), _secretValues),
        }),
    ];
}
