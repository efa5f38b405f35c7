using System.Text.Json;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Running;

/// <summary>A run for programs. Every member is always there, and is null when it does not apply.</summary>
internal static class JsonReport
{
    /// <param name="runId">The run's number in history.</param>
    public static void Write(Utf8JsonWriter json, Run run, RunComparison? comparison, long? runId)
    {
        json.WriteString("name", run.Title);
        json.WriteString("environment", run.Environment);
        WriteOrNull(json, "run", runId, id => json.WriteNumberValue(id!.Value));
        json.WriteString("startedAt", run.StartedAt);
        json.WriteMilliseconds("durationMs", run.Duration);
        json.WriteBoolean("ok", run.Passed && comparison?.HasDrift != true);
        json.WriteNumber("passed", run.Results.Count - run.Failed);
        json.WriteNumber("failed", run.Failed);
        json.WriteNumber("skipped", run.Skipped.Count);
        json.WriteStrings("skippedPaths", run.Skipped);
        json.WriteObjects("requests", run.Results, result => Write(json, result));
        WriteOrNull(json, "comparison", comparison, found =>
        {
            json.WriteStartObject();
            Write(json, found!);
            json.WriteEndObject();
        });
    }

    public static void Write(Utf8JsonWriter json, RunComparison comparison)
    {
        json.WriteBoolean("drift", comparison.HasDrift);
        var differences = comparison.Requests.SelectMany(
            request => request.Differences.Select(difference => (request.Path, Found: difference)));
        json.WriteObjects("differences", differences, difference =>
        {
            json.WriteString("path", difference.Path);
            json.WriteString("kind", Word(difference.Found.Kind));
            json.WriteString("where", difference.Found.Where);
            json.WriteString("before", difference.Found.Before);
            json.WriteString("after", difference.Found.After);
            json.WriteBoolean("drift", difference.Found.IsDrift);
        });
    }

    private static void Write(Utf8JsonWriter json, SendResult result)
    {
        json.WriteString("path", result.Path);
        json.WriteBoolean("passed", result.Passed);
        json.WriteString("method", result.Label);
        json.WriteString("url", result.First.Url);
        json.WriteNumber("status", result.Transfer.Status);
        json.WriteMilliseconds("durationMs", result.Transfer.Duration);
        WriteOrNull(json, "error", result.Transfer.Error, error =>
        {
            json.WriteStartObject();
            json.WriteNumber("code", (int)error!.Code);
            json.WriteString("message", error.Message);
            json.WriteEndObject();
        });
        json.WriteStrings("failures", result.Failures());
        json.WriteObjects("checks", result.Checks, check =>
        {
            json.WriteString("check", Checks.Describe(check.Check));
            json.WriteBoolean("passed", check.Passed);
            json.WriteString("actual", check.Actual);
        });
        json.WriteObjects("captures", result.Captures, capture =>
        {
            json.WriteString("name", capture.Capture.Variable);
            json.WriteString("value", capture.Value);
        });
        json.WriteObjects("hops", result.Transfer.Hops, hop => Write(json, hop));
    }

    private static void Write(Utf8JsonWriter json, Hop hop)
    {
        json.WriteString("cause", Word(hop.Cause));
        json.WriteString("reason", hop.Reason);
        json.WriteString("method", hop.Method);
        json.WriteString("url", hop.Url);
        json.WriteNumber("status", hop.Status);
        json.WriteMilliseconds("durationMs", (hop.Times.End ?? hop.Times.Start) - hop.Times.Start);
    }

    private static void WriteOrNull<T>(Utf8JsonWriter json, string name, T value, Action<T> write)
    {
        json.WritePropertyName(name);
        if (value is null)
        {
            json.WriteNullValue();
        }
        else
        {
            write(value);
        }
    }

    private static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
