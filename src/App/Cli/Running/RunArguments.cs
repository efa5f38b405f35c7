using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Cli.Running;

/// <summary>What <c>workbench run</c> was asked to do.</summary>
internal sealed record RunArguments(string Target)
{
    public string? Environment { get; init; }
    public ValueList<Variable> FileVariables { get; init; }
    public ValueList<Variable> Variables { get; init; }
    public bool FailFast { get; init; }
    public int Parallel { get; init; }
    public double? MaxSeconds { get; init; }
    public bool Verbose { get; init; }
    public bool Json { get; init; }
    public string? JUnitFile { get; init; }
    public string? HarFile { get; init; }
    public bool Pin { get; init; }
    public bool Compare { get; init; }
    public string? BaselineFile { get; init; }
    public ValueList<string> Ignored { get; init; }
    public bool NoHistory { get; init; }
    public bool WithSecrets { get; init; }

    /// <summary>How many reports want standard output. With one, the progress lines make way for it.</summary>
    public int StandardOutputClaims => (Json ? 1 : 0) + (JUnitFile == "-" ? 1 : 0) + (HarFile == "-" ? 1 : 0);
}
