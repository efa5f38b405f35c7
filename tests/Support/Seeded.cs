using CsCheck;

namespace Workbench.Support;

/// <summary>
/// Draws the same cases on every run. CsCheck's own seed fixes only the first case of a sample, and a property that fails one run
/// in a thousand would make the suite flaky.
/// </summary>
internal static class Seeded
{
    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20260101);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }
}
