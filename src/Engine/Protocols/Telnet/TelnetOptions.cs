using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Telnet;

/// <summary>What we tell a TELNET server when it asks, from -t and the user name.</summary>
internal static class TelnetOptions
{
    /// <summary>The value to give for each option that was set (RFC 1091, 1096, 1572).</summary>
    public static Dictionary<TelnetOption, byte[]> Parse(IEnumerable<string> settings, string? user)
    {
        const byte Variable = 0, Value = 1;
        Dictionary<TelnetOption, byte[]> values = [];
        foreach (var setting in string.IsNullOrEmpty(user) ? settings : settings.Prepend($"NEW_ENV=USER,{user}"))
        {
            // Control characters and byte 255 are this protocol's own syntax.
            if (setting.Split('=', 2) is not [var name, var text] || setting.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            {
                throw new TransferException(ErrorCode.OptionSyntax, $"Syntax error in telnet option: {setting}");
            }

            switch (name.ToUpperInvariant())
            {
                case "TTYPE":
                    values[TelnetOption.TerminalType] = RawText.Encode(text);
                    break;
                case "XDISPLOC":
                    values[TelnetOption.DisplayLocation] = RawText.Encode(text);
                    break;
                case "NEW_ENV":
                    var pair = text.Split(',', 2);
                    byte[] value = pair.Length == 2 ? [Value, .. RawText.Encode(pair[1])] : [];
                    var earlier = values.GetValueOrDefault(TelnetOption.Environment, []);
                    values[TelnetOption.Environment] = [.. earlier, Variable, .. RawText.Encode(pair[0]), .. value];
                    break;
                default:
                    throw new TransferException(ErrorCode.UnknownOption, $"Unknown telnet option {setting}");
            }
        }

        return values;
    }
}

internal enum TelnetOption : byte
{
    Binary = 0,
    Echo = 1,
    SuppressGoAhead = 3,
    TerminalType = 24,
    DisplayLocation = 35,
    Environment = 39,
}
