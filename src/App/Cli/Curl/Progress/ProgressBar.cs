using System.Globalization;
using Workbench.App.Posix;

namespace Workbench.App.Cli.Curl.Progress;

/// <summary>-#: a row of hashes, or a ship that flies to and fro while data of unknown size comes in.</summary>
internal sealed class ProgressBar(Descriptor target) : ProgressDisplay(target, TimeSpan.FromMilliseconds(100))
{
    private const string Ship = "-=O=-";

    private readonly int _width = WidthOf(target);
    private long _drawnAt;
    private int _flown;

    protected override void Draw(TransferProgress transfer, ProgressMoment moment)
    {
        var done = transfer.ResumedAt + transfer.Received + transfer.Sent;
        var total = transfer.ResumedAt + (transfer.ToReceive ?? transfer.Received) + (transfer.ToSend ?? transfer.Sent);
        var isKnown = transfer.ToReceive > 0 || transfer.ToSend > 0 || moment == ProgressMoment.End;
        if (done != _drawnAt && moment != ProgressMoment.Break)
        {
            _drawnAt = done;
            Target.Print("\r" + (isKnown ? Bar(Math.Min((double)done / total, 1)) : Fly()));
        }

        if (moment is ProgressMoment.End or ProgressMoment.Break && _drawnAt > 0)
        {
            _drawnAt = 0;
            Target.Print("\n");
        }
    }

    private static unsafe int WidthOf(Descriptor target)
    {
        var size = stackalloc ushort[4];
        var variable = Environment.GetEnvironmentVariable("COLUMNS");
        var columns = int.TryParse(variable, CultureInfo.InvariantCulture, out var given) ? given
            : Libc.Control(target.Number, Libc.GetWindowSize, size) == 0 ? size[1]
            : 0;
        return columns > 20 ? Math.Min(columns, 256) : 79;
    }

    private string Bar(double share)
    {
        var room = _width - " 100.0%".Length;
        var hashes = new string('#', (int)(room * share)).PadRight(room);
        return string.Create(CultureInfo.InvariantCulture, $"{hashes} {share * 100,5:0.0}%");
    }

    private string Fly()
    {
        var room = _width - Ship.Length;
        return (new string(' ', room - Math.Abs(_flown++ % (2 * room) - room)) + Ship).PadRight(_width);
    }
}
