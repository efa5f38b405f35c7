namespace Workbench.Engine.Protocols.Steps;

/// <summary>A reply of FTP or SMTP: a three-digit code on one line or on many (RFC 959, 4.2; RFC 5321, 4.2).</summary>
/// <param name="Text">What follows the code on the last line.</param>
/// <param name="Raw">Every line as it came.</param>
internal sealed record CodedReply(int Code, string Text, IReadOnlyList<string> Raw)
{
    public bool IsPreliminary => Code / 100 == 1;
    public bool IsSuccess => Code / 100 == 2;
    public bool IsError => Code >= 400;

    public static async Task<CodedReply> ReadAsync(StepConnection connection)
    {
        List<string> raw = [];
        int? opened = null;
        for (long size = 0; size <= StepConnection.MaxReply; size += raw[^1].Length)
        {
            raw.Add(await connection.ReadLineAsync());
            var line = raw[^1].TrimEnd('\r', '\n');
            if (line.Length < 3 || (int?)CommandText.Number(line.AsSpan(0, 3)) is not { } code)
            {
                continue;
            }

            if (line is [_, _, _, '-', ..])
            {
                opened ??= code;
            }
            else if (line is [_, _, _] or [_, _, _, ' ', ..] && code == (opened ?? code))
            {
                var reply = new CodedReply(code, line[3..].Trim(), raw);
                connection.Log.Reply(reply.Text, code);
                return reply;
            }
        }

        throw StepConnection.TooLong();
    }
}
