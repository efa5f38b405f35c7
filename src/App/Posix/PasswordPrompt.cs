using System.Runtime.InteropServices;
using Workbench.Engine.Text;

namespace Workbench.App.Posix;

/// <summary>Asks for a secret without showing it.</summary>
internal static class PasswordPrompt
{
    private const byte Echo = 8;

    /// <summary>Where <c>c_lflag</c> starts in <c>struct termios</c>.</summary>
    private static int LocalFlags => OperatingSystem.IsLinux() ? 12 : 24;

    /// <summary>
    /// Prompts on standard error, and reads one line from the terminal, or from standard input when there is none.
    /// </summary>
    public static string Ask(string prompt)
    {
        using var input = OpenTerminal();
        using var error = new Descriptor(2);
        var original = new byte[Libc.TermiosSize];
        var isTerminal = Libc.GetAttributes(input.Number, original) == 0;
        var quiet = original.ToArray();
        quiet[LocalFlags] &= unchecked((byte)~Echo);

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Set(original));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Set(original));
        Set(quiet);
        try
        {
            error.Print(Printable.Of(prompt));
            return ReadLine(input);
        }
        finally
        {
            Set(original);
            error.Print("\n");
        }

        void Set(byte[] modes) => _ = isTerminal ? Libc.SetAttributes(input.Number, Libc.AfterOutputDrains, modes) : 0;
    }

    private static Descriptor OpenTerminal()
    {
        try
        {
            return Descriptor.Open("/dev/tty", "r");
        }
        catch (IOException)
        {
            return new(0);
        }
    }

    /// <summary>A byte at a time, so that what follows the line is left for whoever reads next.</summary>
    private static string ReadLine(Descriptor input)
    {
        List<byte> line = [];
        while (input.ReadByte() is >= 0 and not '\n' and var next)
        {
            line.Add((byte)next);
        }

        return RawText.Decode([.. line]).TrimEnd('\r');
    }
}
