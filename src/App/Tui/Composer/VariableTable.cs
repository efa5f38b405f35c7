using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>The table for the variables of a folder or an environment.</summary>
internal static class VariableTable
{
    public static RowEditor<Variable> Build(
        Templates templates,
        Func<IReadOnlyList<Variable>> get,
        Action<IReadOnlyList<Variable>> set,
        Func<IReadOnlyList<(Variable Row, string Source)>>? inherited = null) => new(
        get,
        set,
        new Variable(""),
        new Column<Variable>("variable", row => row.Name, WithName) { Role = Role.HeaderName },
        templates.Column<Variable>("value", row => row.Value, (row, value) => row with { Value = value }) with
        {
            Weight = 2,
            IsSecret = row => row.Secret,
        },
        Tables.Secrecy<Variable>(row => row.Secret, (row, secret) => row with { Secret = secret }))
        {
            IsOff = row => row.Disabled,
            WithOff = (row, off) => row with { Disabled = off },
            ParseLine = line => line.Split('=', 2) is [var name, var value] ? WithName(new("", value), name.Trim()) : new(line),
            Inherited = inherited,
        };

    /// <summary>A name such as "token" makes a new variable secret before its value is typed.</summary>
    private static Variable WithName(Variable row, string name) =>
        row with { Name = name, Secret = row.Value == "" || row.Name == "" ? Secrets.IsSecretName(name) : row.Secret };
}
