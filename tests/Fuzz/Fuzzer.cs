using System.Diagnostics;
using System.Text;

namespace Workbench.Fuzz;

/// <param name="Run">Returns a word for what happened. An input with a new one is kept, to be mutated in its turn.</param>
/// <param name="Refusals">The exceptions by which the parser rejects input. Any other is a finding.</param>
internal sealed record Target(string Name, IEnumerable<byte[]> Seeds, Func<byte[], object?> Run, params Type[] Refusals)
{
    public static IEnumerable<byte[]> Latin1(params string[] seeds) => seeds.Select(Encoding.Latin1.GetBytes);
}

/// <summary>
/// Feeds one parser mutated input for a set time, and reports crashes and stalls with the input that caused them.
/// </summary>
internal sealed class Fuzzer(Target target)
{
    private const int LongestInput = 200_000;
    private const int MostKept = 2000;
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(20);

    private static readonly byte[][] Tokens =
    [
        .. Target.Latin1("\0", "\r", "\n", "\xff", "\xed\xa0\x80", "\\ud800", "\"", "'", "\\", "%", "{{", "}}", "$(", "${", "[",
            "{", "null", "true",
            "[]", "{}", "\"\"", "-1", "0", "99999999999999999999", "2147483648", "1e999", ":", ";", ",", "=", "@", "#", " ",
                "../"),
    ];

    private readonly Random _random = new();
    private readonly List<byte[]> _corpus = [.. target.Seeds];
    private readonly HashSet<string> _outcomes = [];
    private int _findings;

    public int Run(TimeSpan time)
    {
        var (clock, inputs) = (Stopwatch.StartNew(), 0);
        (TimeSpan Time, int Bytes) slowest = default;
        byte[] input = [];
        using var watchdog = new Timer(_ => Abandon(input));
        for (; clock.Elapsed < time; inputs++)
        {
            input = Enumerable.Range(0, _random.Next(1, 5)).Aggregate(Pick(), (bytes, _) => Mutate(bytes));
            watchdog.Change(Stall, Timeout.InfiniteTimeSpan);
            var before = clock.Elapsed;
            Try(input);
            slowest = clock.Elapsed - before > slowest.Time && inputs > 0 ? (clock.Elapsed - before, input.Length) : slowest;
        }

        Console.WriteLine($"{target.Name}: {inputs} inputs, {_outcomes.Count} kinds of outcome, {_findings} findings; "
            + $"the slowest took {slowest.Time.TotalMilliseconds:0} ms for {slowest.Bytes} bytes");
        return _findings;
    }

    private void Abandon(byte[] input)
    {
        Report(input, "no answer in time");
        Environment.Exit(1);
    }

    private void Try(byte[] input)
    {
        try
        {
            Keep(input, $"{target.Run(input)}");
        }
        catch (Exception refusal) when (target.Refusals.Contains(refusal.GetType()))
        {
            Keep(input, $"{new StackTrace(refusal).GetFrame(0)?.GetMethod()?.Name} {string.Concat(refusal.Message.Where(char.IsLetter).TakeLast(12))}");
        }
        catch (Exception crash)
        {
            if (_outcomes.Add(crash.GetType().Name
                + crash.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Workbench", StringComparison.Ordinal))))
            {
                Report(input, crash.ToString());
            }
        }
    }

    private void Keep(byte[] input, string outcome)
    {
        if (_corpus.Count < MostKept && _outcomes.Add(outcome))
        {
            _corpus.Add(input);
        }
    }

    private void Report(byte[] input, string what)
    {
        var path = Path.Combine(Path.GetTempPath(), $"workbench-fuzz-{target.Name}-{++_findings}");
        File.WriteAllBytes(path, input);
        Console.WriteLine($"FINDING in {target.Name}, input in {path}\n{string.Join('\n', what.Split('\n').Take(8))}");
    }

    /// <summary>Half the time a seed, since most kept inputs are broken ones that get no further.</summary>
    private byte[] Pick() => _corpus[_random.Next(_random.Next(2) == 0 ? _corpus.Count : target.Seeds.Count())];

    private byte[] Mutate(byte[] bytes)
    {
        var start = _random.Next(bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + _random.Next(_random.Next(2) == 0 ? 2 : 24));
        var donor = Pick();
        var offset = _random.Next(donor.Length + 1);
        byte[] patch = _random.Next(6) switch
        {
            0 => [],
            1 => [(byte)_random.Next(256)],
            2 => [.. donor.Skip(offset).Take(_random.Next(60))],
            3 => [.. Enumerable.Repeat(bytes[start..end], _random.Next(20) == 0 ? 3000 : 2).SelectMany(piece => piece)],
            _ => Tokens[_random.Next(Tokens.Length)],
        };

        // Replacing a whole quoted string keeps JSON well-formed, and so reaches the code behind the JSON reader.
        if (_random.Next(2) == 0 && bytes.AsSpan(start).IndexOf(":\""u8) is >= 0 and var open
            && bytes.AsSpan(start + open + 2).IndexOf((byte)'"') is >= 0 and var length)
        {
            (start, end) = (start + open + 1, start + open + length + 3);
            patch = _random.Next(2) == 0 ? patch : [(byte)'"', .. patch, (byte)'"'];
        }

        return bytes.Length + patch.Length > LongestInput ? bytes : [.. bytes[..start], .. patch, .. bytes[end..]];
    }
}
