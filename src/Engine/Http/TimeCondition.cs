using Workbench.Engine.Requests;

namespace Workbench.Engine.Http;

/// <summary>
/// -z: a date, or a file whose time is used. A leading dash asks for older resources, an equals sign for that very time.
/// </summary>
internal sealed record TimeCondition(char Sign, DateTimeOffset Time)
{
    public Field Header =>
        new(Sign switch { '-' => "If-Unmodified-Since", '=' => "Last-Modified", _ => "If-Modified-Since" },
            HttpDate.Format(Time));

    /// <summary>Null when the text is neither a date nor a file, in which case curl goes on without a condition.</summary>
    public static TimeCondition? Parse(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        var (sign, rest) = text[0] is '+' or '-' or '=' ? (text[0], text[1..]) : ('+', text);
        var time = HttpDate.Parse(rest) ?? (Path.Exists(rest) ? File.GetLastWriteTimeUtc(rest) : null);
        return time is { } found ? new(sign, DateTimeOffset.FromUnixTimeSeconds(found.ToUnixTimeSeconds())) : null;
    }

    public bool IsMetBy(DateTimeOffset? modified) => modified?.ToUnixTimeSeconds() is not { } seconds
        || (Sign == '-' ? seconds < Time.ToUnixTimeSeconds() : seconds > Time.ToUnixTimeSeconds());
}
