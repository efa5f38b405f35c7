using Workbench.Fuzz;

// Arguments: seconds for each target, a part of a target's name, and a folder of further files for the importers to start from.
var time = TimeSpan.FromSeconds(int.TryParse(args.ElementAtOrDefault(0), out var seconds) ? seconds : 10);
var extra = args.Length > 2 ? Directory.GetFiles(args[2], "*", SearchOption.AllDirectories).Select(File.ReadAllBytes) : [];
using var wire = new WireTargets();
var findings = wire.All.Concat(TextTargets.All(extra))
    .Where(target => target.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal))
    .Sum(target => new Fuzzer(target).Run(time));
return findings == 0 ? 0 : 1;
