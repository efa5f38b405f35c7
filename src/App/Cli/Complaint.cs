using Workbench.Engine.Text;

namespace Workbench.App.Cli;

/// <summary>Errors and notices on standard error.</summary>
internal static class Complaint
{
    public static void Write(string message) =>
        Console.Error.WriteLine($"workbench: {string.Join('\n', message.Split('\n').Select(Printable.Of))}");

    /// <summary>A sentence, with a space before it, that offers the closest candidate. Empty when none is close.</summary>
    public static string DidYouMean(string typed, IEnumerable<string> candidates)
    {
        var most = Math.Clamp(typed.Length / 3, 1, 3);
        var closest = candidates.Where(candidate => Math.Abs(candidate.Length - typed.Length) <= most && candidate.Length < 200)
            .Select(candidate => (Text: candidate, Distance: Distance(typed.ToLowerInvariant(), candidate.ToLowerInvariant())))
            .Where(candidate => candidate.Distance <= most).OrderBy(candidate => candidate.Distance).FirstOrDefault().Text;
        return closest is null ? "" : $" Did you mean '{closest}'?";
    }

    /// <summary>The edits from one text to the other, where swapping two neighbours is one.</summary>
    private static int Distance(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (var row = 0; row <= from.Length; row++)
        {
            for (var column = 0; column <= to.Length; column++)
            {
                cost[row, column] = row == 0 || column == 0 ? row + column : Math.Min(
                    Math.Min(cost[row - 1, column], cost[row, column - 1]) + 1,
                    cost[row - 1, column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1));
                if (row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1])
                {
                    cost[row, column] = Math.Min(cost[row, column], cost[row - 2, column - 2] + 1);
                }
            }
        }

        return cost[from.Length, to.Length];
    }
}
