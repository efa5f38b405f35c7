namespace Workbench.Engine.Curl.Options;

/// <summary>The options that never reach the wire: where output goes, what is reported, and how the command is read.</summary>
internal static class CommandRows
{
    public static CurlOption[] Output()
    {
        var rows = new Rows(OptionGroup.Output);
        return
        [
            rows.Command("-o, --output <file>", "Write to this file; #1 is the first glob's value")
                with { Check = v => v == "" ? throw CurlUsageException.BadUse("output file name has no length") : null },
            rows.Command("-O, --remote-name", "Write to a file named as in the URL"),
            rows.Parser("--remote-name-all", "Treat every following URL as if it had -O"),
            rows.Command("--out-null", "Throw the output away"),
            rows.Command("-J, --remote-header-name", "With -O, take the name from Content-Disposition")
                with { Protocols = "http" },
            rows.Command("--output-dir <dir>", "Put output files in this folder"),
            rows.Command("--create-dirs", "Create the folders of an output file"),
            rows.Command("--no-clobber", "Number a new file instead of overwriting an old one"),
            rows.Command("--remove-on-error", "Delete the output file if the transfer fails"),
            rows.Command("-R, --remote-time", "Give the file the remote one's time"),
            rows.Command("--xattr", "Note the URL and type in extended attributes"),
            rows.Command("-N, --no-buffer", "Write output the moment it arrives"),
            rows.Command("-i, --include", "Put the response headers in the output"),
            rows.Alias("--show-headers", "include"),
            rows.Command("-D, --dump-header <file>", "Write the response headers to this file"),
            rows.Global("--no-styled-output", "Do not print header names in bold"),
        ];
    }

    public static CurlOption[] Verbose()
    {
        var rows = new Rows(OptionGroup.Verbose);
        return
        [
            rows.Global("-s, --silent", "Print no progress, warnings or errors"),
            rows.Global("-S, --show-error", "Print errors in spite of -s"),
            rows.Global("-v, --verbose", "Tell what is sent and received"),
            rows.Global("--trace <file>", "Dump all traffic here, in hex and text"),
            rows.Global("--trace-ascii <file>", "Dump all traffic here, as text"),
            rows.Global("--trace-time", "Put the time before each line of -v or a trace"),
            rows.Global("--stderr <file>", "Write messages here; - is standard output"),
            rows.Command("-w, --write-out <format>", "Print this after each transfer, with %{variables}"),
            rows.Global("-#, --progress-bar", "Show progress as a bar"),
            rows.Global("--no-progress-meter", "Show no progress"),
        ];
    }

    public static CurlOption[] Program()
    {
        var rows = new Rows(OptionGroup.Curl);
        return
        [
            rows.Parser("--url <url>", "A URL to transfer") with { Repeats = true },
            rows.Parser("-g, --globoff", "Take {} and [] in URLs literally"),
            rows.Parser("-:, --next", "Start a new set of URLs and options") with { IsOneWay = true },
            rows.Parser("-K, --config <file>", "Read options from this file") with { Repeats = true },
            rows.Parser("-q, --disable", "As the first option: do not read .curlrc"),
            rows.Parser("--variable <[%]name=text|@file>", "Set a {{variable}} for --expand-OPTION") with { Repeats = true },
            rows.Global("-Z, --parallel", "Run the transfers at the same time"),
            rows.Global("--parallel-max <num>", "Run at most this many at a time")
                with { Check = OptionValue.Parses(OptionValue.Count) },
            rows.Ignored("--parallel-immediate", "Open a connection instead of waiting to share one",
                "it changes only how many connections -Z opens"),
            rows.Global("--rate <num/unit>", "Start at most this many transfers a s, m, h or d")
                with { Check = OptionValue.Parses(OptionValue.Interval) },
            rows.Global("--fail-early", "Stop at the first transfer that fails"),
            rows.Parser("-h, --help <category>", "List the options of a category, or all"),
            rows.Parser("-M, --manual", "Describe every option"),
            rows.Parser("-V, --version", "Print the version, protocols and features"),
            rows.Refused("--libcurl <file>", "Write the command as a C program", "there is no libcurl inside to write code for"),
            rows.Refused("--metalink", "Read the URL as a Metalink file", "curl has disabled it too"),
        ];
    }
}
