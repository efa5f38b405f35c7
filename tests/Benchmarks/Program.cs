using Workbench.Benchmarks;

string[] missing = [.. "nginx curl hyperfine time wuzz".Split(' ').Where(name => Executable.Find(name) is null)];
if (missing.Length > 0 || !File.Exists(Executable.Workbench.Path))
{
    Console.Error.WriteLine(
        "Start this with tests/Benchmarks/run. It needs the Debian packages nginx-light, curl, hyperfine, time and wuzz.");
    return 2;
}

using var site = await Site.StartAsync();
var report = new Report(args.FirstOrDefault() ?? "");
await new TransferRows(site, report).RunAsync();
await new StoreRows(site, report).RunAsync();
await new ScreenRows(site, report).RunAsync();
return 0;
