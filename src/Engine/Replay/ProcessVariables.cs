using System.Text.RegularExpressions;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Replay;

/// <summary>What <c>{{env.NAME}}</c> reads: the process's environment, and then a folder's .env file.</summary>
internal sealed partial class ProcessVariables(Func<string, string?> getVariable, string? dotEnvPath)
{
    private ValueList<Variable>? _file;
    private DateTime _readAt;

    /// <exception cref="InvalidDataException">The .env file is needed and cannot be read.</exception>
    public string? Get(string name) => getVariable(name) ?? FromFile().LastOrDefault(variable => variable.Name == name)?.Value;

    /// <summary>
    /// People keep secrets in the environment under any name, so each value there counts as one, unless both its name and its
    /// form say that it is only where a server is.
    /// </summary>
    public static bool IsPlainAddress(string name, string value) => AddressName().IsMatch(name) && Address().IsMatch(value);

    private ValueList<Variable> FromFile()
    {
        if (!File.Exists(dotEnvPath))
        {
            return [];
        }

        var written = File.GetLastWriteTimeUtc(dotEnvPath);
        if (_file is null || written != _readAt)
        {
            (_file, _readAt) = (DotEnv.Read(dotEnvPath), written);
        }

        return _file.Value;
    }

    [GeneratedRegex("[._](HOST|HOSTNAME|PORT|URL|BASE|BASEURL|SERVER|DOMAIN|ADDRESS|ORIGIN|ENDPOINT)$", RegexOptions.IgnoreCase)]
    private static partial Regex AddressName();

    [GeneratedRegex(@"^(\w+://)?[\w.:\[\]-]+(/(api|v\d+))*/?$")]
    private static partial Regex Address();
}
