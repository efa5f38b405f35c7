using System.Reflection;
using System.Runtime.CompilerServices;
using CsCheck;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Tests.Database;

/// <summary>Fills records through reflection, so that a setting added tomorrow is tested without anyone remembering to.</summary>
internal static class ArbitraryRecord
{
    private const int Deepest = 7;

    private static readonly Gen<string> Texts =
        Seeded.OneOf("a", "A", "/", " ", "\"", "\\", "\0", "\r\n", "\e", "{{", "}}", "$", ".", "é", "雪", "😀", "\U0010FEFF")
            .Array[0, 6].Select(string.Concat);

    public static Gen<Collection> Collections { get; } = Gen.Select(
        Of<Folder>(), Of<Variable>().Array[0, 3], Gen.Guid,
        (root, variables, name) => new Collection(root with { Name = root.Name + name }, [new("local", [.. variables])]));

    public static Gen<T> Of<T>() => Of(typeof(T), 0).Select(value => (T)value);

    private static Gen<object> Of(Type type, int depth) => type switch
    {
        _ when type == typeof(string) => Texts.Select(object (value) => value),
        _ when type == typeof(bool) => Gen.Bool.Select(object (value) => value),
        _ when type == typeof(int) => Gen.Int.Select(object (value) => value),
        _ when type == typeof(long) => Gen.Long.Select(object (value) => value),
        _ when type == typeof(double) => Gen.Double[-1e9, 1e9].Select(object (value) => value),
        _ when type == typeof(Item) =>
            Gen.Bool.SelectMany(isFolder => Of(isFolder ? typeof(Folder) : typeof(SavedRequest), depth)),
        { IsEnum: true } => Seeded.OneOf<object>([.. Enum.GetValues(type).Cast<object>()]),
        _ when Nullable.GetUnderlyingType(type) is { } inner => OrNull(Of(inner, depth)),
        { IsGenericType: true } when type.GetGenericTypeDefinition() == typeof(ValueList<>) => List(type, depth),
        _ => Record(type, depth),
    };

    private static Gen<object> OrNull(Gen<object> values) =>
        Gen.Select(Gen.Bool, values, (isNull, value) => isNull ? null : value);

    private static Gen<object> List(Type type, int depth) => depth >= Deepest
        ? Gen.Const(Activator.CreateInstance(type))
        : Of(type.GenericTypeArguments[0], depth + 1).Array[0, 2].Select(items =>
        {
            var typed = Array.CreateInstance(type.GenericTypeArguments[0], items.Length);
            items.CopyTo(typed, 0);
            return Activator.CreateInstance(type, [typed]);
        });

    private static Gen<object> Record(Type type, int depth) => type.GetProperties().Where(found => found.CanWrite).Aggregate(
        Gen.Const(() => RuntimeHelpers.GetUninitializedObject(type)),
        (records, property) => Gen.Select(records, Value(property, depth + 1), (record, value) =>
        {
            property.SetValue(record, value);
            return record;
        }));

    private static Gen<object> Value(PropertyInfo property, int depth) =>
        new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable
        ? OrNull(Of(property.PropertyType, depth))
        : Of(property.PropertyType, depth);
}
