using CsCheck;

namespace Workbench.Engine.Tests;

/// <summary>Damaged copies of a valid message, which reach deeper into a parser than random bytes do.</summary>
internal static class Mutations
{
    /// <summary>Up to four bytes are overwritten, and half of the copies are cut short.</summary>
    public static Gen<byte[]> Of(byte[] valid) =>
        Gen.Select(
            Gen.Select(Gen.Int[0, valid.Length - 1], Gen.Byte).Array[0, 4], Gen.Int[0, valid.Length * 2], (changes, length) =>
        {
            var copy = (byte[])valid.Clone();
            foreach (var (at, value) in changes)
            {
                copy[at] = value;
            }

            return copy[..Math.Min(length, copy.Length)];
        });
}
