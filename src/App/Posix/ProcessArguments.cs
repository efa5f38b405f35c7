using System.Globalization;
using Workbench.Engine.Text;

namespace Workbench.App.Posix;

/// <summary>The process's arguments as the system holds them, which only Linux shows.</summary>
internal static class ProcessArguments
{
    /// <summary>
    /// .NET turns bytes that are not UTF-8 into U+FFFD. This gets them back, for the last arguments of the process.
    /// </summary>
    public static string[] Restore(string[] arguments)
    {
        if (!Array.Exists(arguments, argument => argument.Contains('\uFFFD')) || !File.Exists("/proc/self/cmdline"))
        {
            return arguments;
        }

        var all = RawText.Decode(File.ReadAllBytes("/proc/self/cmdline")).Split('\0')[..^1];
        return all.Length >= arguments.Length ? all[^arguments.Length..] : arguments;
    }

    /// <summary>Blanks each secret where an argument ends with it, as curl does, so that <c>ps</c> stops showing it.</summary>
    public static unsafe void Hide(IReadOnlyCollection<string> secrets)
    {
        if (secrets.Count == 0 || !File.Exists("/proc/self/stat"))
        {
            return;
        }

        // proc(5): fields 48 and 49 bound the arguments. The name in field 2 may hold spaces, so count from its end.
        var status = File.ReadAllText("/proc/self/stat");
        var fields = status[(status.LastIndexOf(')') + 2)..].Split(' ');
        if (fields.Length < 47
            || !ulong.TryParse(fields[45], CultureInfo.InvariantCulture, out var start)
            || !ulong.TryParse(fields[46], CultureInfo.InvariantCulture, out var end)
            || start == 0 || end <= start)
        {
            return;
        }

        var memory = new Span<byte>((void*)start, (int)(end - start));
        foreach (var ending in secrets.Where(secret => secret != "").Select(Descriptor.Name))
        {
            for (var rest = memory; rest.IndexOf(ending) is >= 0 and var at; rest = rest[(at + ending.Length)..])
            {
                rest.Slice(at, ending.Length - 1).Fill((byte)'*');
            }
        }
    }
}
