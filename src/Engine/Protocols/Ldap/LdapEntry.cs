using System.Formats.Asn1;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>One entry that a search found.</summary>
internal sealed record LdapEntry(string Name, IReadOnlyList<(string Name, List<byte[]> Values)> Attributes)
{
    public static LdapEntry Read(AsnReader content)
    {
        var name = RawText.Decode(content.ReadOctetString());
        List<(string, List<byte[]>)> attributes = [];
        for (var list = content.ReadSequence(); list.HasData;)
        {
            var attribute = list.ReadSequence();
            List<byte[]> values = [];
            attributes.Add((RawText.Decode(attribute.ReadOctetString()), values));
            for (var set = attribute.ReadSetOf(); set.HasData;)
            {
                values.Add(set.ReadOctetString());
            }
        }

        return new(name, attributes);
    }

    /// <summary>The lines that curl prints: like LDIF, with two colons before a value in Base64.</summary>
    public IEnumerable<string> Lines()
    {
        yield return Line("DN", Name);
        foreach (var (name, values) in Attributes)
        {
            foreach (var value in values)
            {
                yield return name.EndsWith(";binary", StringComparison.OrdinalIgnoreCase) || !IsPlain(value)
                    ? Line($"\t{name}:", Convert.ToBase64String(value))
                    : Line($"\t{name}", Encoding.ASCII.GetString(value));
            }

            yield return values.Count == 0 ? Line($"\t{name}", "") : "\n";
        }

        yield return "\n";
    }

    private static string Line(string name, string value) => value.Length == 0 ? $"{name}:\n" : $"{name}: {value}\n";

    private static bool IsPlain(byte[] value) =>
        value is not ([(byte)' ' or (byte)'\t', ..] or [.., (byte)' ' or (byte)'\t'])
        && value.All(letter => letter is (>= (byte)'\t' and <= (byte)'\r') or (>= (byte)' ' and <= (byte)'~'));
}
