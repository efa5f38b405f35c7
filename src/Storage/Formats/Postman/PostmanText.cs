using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Postman;

/// <summary>Converts between Postman's templates and ours.</summary>
internal static class PostmanText
{
    public static string Template(this JsonItem item, ImportSource source) => Read(item.Value, source);

    public static string Read(string text, ImportSource source) =>
        ForeignTemplate.Convert(text, name => ForeignTemplate.Rename(name, source));

    /// <summary>Postman's name for one of our references; null when it has none.</summary>
    public static string? NameFor(string reference) => reference switch
    {
        "$uuid" or "$random.uuid" => "$guid",
        "$datetime" => "$isoTimestamp",
        "$guid" or "$randomUUID" or "$timestamp" or "$isoTimestamp" or "$randomInt" or "$randomBoolean"
            or "$randomFirstName" or "$randomLastName" or "$randomFullName" or "$randomUserName" or "$randomEmail" => reference,
        _ => reference.StartsWith('$') || reference.StartsWith("env.", StringComparison.Ordinal) ? null : reference,
    };
}
