using System.Globalization;
using System.Text.Json.Nodes;
using Workbench.Engine.Text;

namespace Workbench.Engine.Replay;

/// <summary>Judges a response by a request's checks.</summary>
internal static class Checks
{
    /// <summary>Such as <c>header Content-Type contains json</c>.</summary>
    public static string Describe(Check check) => check.Comparison is Comparison.Exists or Comparison.Absent
        ? $"{Describe(check.Subject, check.Argument)} {Describe(check.Comparison)}"
        : $"{Describe(check.Subject, check.Argument)} {Describe(check.Comparison)} {check.Expected}";

    public static string Describe(Subject subject, string? argument) => subject switch
    {
        Subject.Status => "status",
        Subject.Header => $"header {argument}",
        Subject.Cookie => $"cookie {argument}",
        Subject.Body => "body",
        Subject.JsonPath => argument ?? "$",
        Subject.Regex => $"pattern {argument}",
        Subject.Duration => "duration in ms",
        Subject.HopCount => "hop count",
        Subject.FinalUrl => "final URL",
        Subject.HopStatus => $"status of hop {argument}",
        _ => $"Location of hop {argument}",
    };

    public static string Describe(Comparison comparison) => comparison switch
    {
        Comparison.Is => "is",
        Comparison.IsNot => "is not",
        Comparison.Contains => "contains",
        Comparison.Lacks => "lacks",
        Comparison.Matches => "matches",
        Comparison.Below => "is below",
        Comparison.Above => "is above",
        Comparison.Exists => "exists",
        _ => "is absent",
    };

    /// <param name="check">With its variables filled in.</param>
    public static CheckResult Evaluate(Check check, ResponseValues response)
    {
        try
        {
            var actual = response.Read(check.Subject, check.Argument);
            return new(check, Holds(check, actual), actual);
        }
        catch (FormatException error)
        {
            return new(check, Passed: false, Problem: error.Message);
        }
    }

    private static bool Holds(Check check, string? actual) => check.Comparison switch
    {
        Comparison.Exists => actual is not null,
        Comparison.Absent => actual is null,
        Comparison.IsNot => actual is null || !IsSame(check, actual),
        Comparison.Lacks => actual is null || !actual.Contains(check.Expected, StringComparison.Ordinal),
        _ when actual is null => false,
        Comparison.Is => IsSame(check, actual),
        Comparison.Contains => actual.Contains(check.Expected, StringComparison.Ordinal),
        Comparison.Matches => ResponseValues.Match(actual, check.Expected).Success,
        Comparison.Below => Number(actual, "the value") < Number(check.Expected, check.Expected),
        _ => Number(actual, "the value") > Number(check.Expected, check.Expected),
    };

    private static bool IsSame(Check check, string actual) => actual == check.Expected || check.Subject switch
    {
        Subject.Status or Subject.HopStatus =>
            check.Expected is [var digit, 'x' or 'X', 'x' or 'X'] && actual is [var first, _, _] && first == digit,
        Subject.JsonPath => IsSameJson(actual, check.Expected) || IsSameJson(JsonQuery.ToJson(actual), check.Expected),
        Subject.Body => IsSameJson(actual, check.Expected),
        _ => false,
    };

    /// <summary>Spacing, the order of keys and the spelling of numbers do not count.</summary>
    private static bool IsSameJson(string left, string right)
    {
        try
        {
            return JsonNode.DeepEquals(JsonQuery.Parse(RawText.Encode(left)), JsonQuery.Parse(RawText.Encode(right)));
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private static double Number(string text, string name) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException($"{name} is not a number");
}

/// <param name="Actual">Null when the response had no such thing.</param>
/// <param name="Problem">Why the check could not be made.</param>
internal sealed record CheckResult(Check Check, bool Passed = false, string? Actual = null, string? Problem = null)
{
    private const int ShownLength = 120;

    /// <summary>The check, and for a failed one what was found instead.</summary>
    public override string ToString() => Passed ? Checks.Describe(Check) : $"expected {Checks.Describe(Check)}, but {Finding()}";

    private string Finding() => Problem ?? Actual switch
    {
        null => "there is none",
        "" => "it is empty",
        { Length: > ShownLength } => $"got {Actual[..ShownLength]}...",
        _ => $"got {Actual}",
    };
}

/// <param name="Value">Null when nothing was found.</param>
internal sealed record CaptureResult(Capture Capture, string? Value = null, string? Problem = null)
{
    /// <summary>Never holds the value, which may be a secret.</summary>
    public override string ToString()
    {
        var source = Checks.Describe(Capture.Subject, Capture.Argument);
        return Value is null
            ? $"could not capture {Capture.Variable}: {Problem ?? $"the response has no {source}"}"
            : $"captured {Capture.Variable} from {source}";
    }
}
