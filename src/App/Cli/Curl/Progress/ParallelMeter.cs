using System.Diagnostics;
using Workbench.App.Posix;
using static Workbench.App.Cli.Curl.Progress.MeterText;

namespace Workbench.App.Cli.Curl.Progress;

/// <summary>-Z: one line for all transfers together.</summary>
internal sealed class ParallelMeter(Descriptor target) : ProgressDisplay(target, TimeSpan.FromMilliseconds(500))
{
    private const string Heading = "DL% UL%  Dled  Uled  Xfers  Live Total     Current  Left    Speed\n";

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly RecentSpeed _speed = new();
    private long _ended;
    private long _received;
    private long _sent;
    private bool _isDrawn;

    protected override void Draw(TransferProgress transfer, ProgressMoment moment)
    {
        if (moment == ProgressMoment.End)
        {
            (_ended, _received, _sent) = (_ended + 1, _received + transfer.Received, _sent + transfer.Sent);
        }
        else if (moment == ProgressMoment.Update || !_isDrawn)
        {
            Target.Print($"{(_isDrawn ? "" : Heading)}\r{Line()}");
            _isDrawn = true;
        }
    }

    protected override void Close() => Target.Print(_isDrawn ? $"\r{Line()}\n" : "");

    private static string Share(long part, long? whole) => whole > 0 ? $"{Percent(part, whole),3}" : "-- ";

    private string Line()
    {
        var elapsed = Stopwatch.GetElapsedTime(_started);
        var (received, sent) = (_received + Live.Sum(transfer => transfer.Received), _sent + Live.Sum(transfer => transfer.Sent));
        var toReceive = Live.Aggregate((long?)_received, (sum, transfer) => sum + transfer.ToReceive);
        var toSend = Live.Aggregate((long?)_sent, (sum, transfer) => sum + transfer.ToSend);
        var speed = _speed.After(received + sent, elapsed);
        var (total, left) = speed > 0 && toReceive is { } size ? (size / speed, (size - received) / speed) : (0, 0);
        return $"{Share(received, toReceive)} {Share(sent, toSend)} {Size(received)} {Size(sent)} "
            + $"{_ended + Live.Count,5} {Live.Count,5}  "
            + $"{Time(total)} {Time((long)elapsed.TotalSeconds)} {Time(left)} {Size(speed)}     ";
    }
}
