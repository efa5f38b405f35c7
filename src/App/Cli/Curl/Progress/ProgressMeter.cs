using Workbench.App.Posix;
using static Workbench.App.Cli.Curl.Progress.MeterText;

namespace Workbench.App.Cli.Curl.Progress;

/// <summary>curl's usual meter: a heading for each attempt, and a line for each response.</summary>
internal sealed class ProgressMeter(Descriptor target) : ProgressDisplay(target, TimeSpan.FromSeconds(1))
{
    private const string Heading = """
          % Total    % Received % Xferd  Average Speed   Time    Time     Time  Current
                                         Dload  Upload   Total   Spent    Left  Speed

        """;

    private RecentSpeed _speed = new();

    protected override void Draw(TransferProgress transfer, ProgressMoment moment)
    {
        if (moment == ProgressMoment.Start)
        {
            _speed = new();
            var resumed = transfer.ResumedAt > 0 ? $"** Resuming transfer from byte position {transfer.ResumedAt}\n" : "";
            Target.Print($"{resumed}{Heading}\r{Line(transfer)}");
        }
        else if (transfer.IsShown || moment == ProgressMoment.Break)
        {
            Target.Print($"\r{Line(transfer)}{(moment == ProgressMoment.Update ? "" : "\n")}");
        }
    }

    private string Line(TransferProgress transfer)
    {
        var (received, sent, elapsed) = (transfer.Received, transfer.Sent, transfer.Elapsed);
        var (down, up, spent) = (Speed(received, elapsed), Speed(sent, elapsed), (long)elapsed.TotalSeconds);
        var total = (transfer.ToReceive ?? received) + (transfer.ToSend ?? sent);
        var estimate = Math.Max(down > 0 ? (transfer.ToReceive ?? 0) / down : 0, up > 0 ? (transfer.ToSend ?? 0) / up : 0);
        return $"{Percent(received + sent, total),3} {Size(total)}  {Percent(received, transfer.ToReceive),3} {Size(received)}  "
            + $"{Percent(sent, transfer.ToSend),3} {Size(sent)}  {Size(down)}  {Size(up)} "
            + $"{Time(estimate)} {Time(spent)} {Time(estimate - spent)} {Size(_speed.After(received + sent, elapsed))}";
    }
}
