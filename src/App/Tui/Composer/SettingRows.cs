using System.Globalization;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>Makes form rows that edit the draft in place and show what it inherits.</summary>
internal sealed class SettingRows(Shell shell, Templates templates)
{
    /// <summary>An empty field means unset. It then shows the inherited value, or else <paramref name="hint"/>.</summary>
    public FormRow Text(string label, string hint, Setting<string?> setting, bool secret = false)
    {
        var field = new TextField
        {
            Get = () => setting.Get(shell.Draft.Request) ?? "",
            Set = text => shell.Draft.Request = setting.Set(shell.Draft.Request, text == "" ? null : text),
            Paint = secret ? templates.PaintSecret : templates.Paint,
            Complete = templates.Complete,
            IsBoxed = false,
            Placeholder = () => setting.Effective(shell.Draft) switch
            {
                null => hint,
                "" => "set, and empty",
                var given => shell.RevealSecrets ? given : secret ? Secrets.Mask : Secrets.MaskUrl(given),
            },
        };
        return new(label, field) { Note = () => setting.Origin(shell.Draft) };
    }

    public FormRow Count(string label, string hint, Setting<int?> setting, int least = 0) => Text(label, hint, new(
        request => setting.Get(request)?.ToString(CultureInfo.InvariantCulture),
        (request, text) => setting.Set(request, text is null ? null
            : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= least ? count
            : throw new FormatException($"needs a whole number, {least} or more"))));

    public FormRow Seconds(string label, string hint, Setting<double?> setting) => Text(label, hint, new(
        request => setting.Get(request)?.ToString(CultureInfo.InvariantCulture),
        (request, text) => setting.Set(request, text is null ? null
            : double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds)
                && seconds <= 1e6
                ? seconds
                : throw new FormatException("needs seconds, such as 2.5"))));

    public FormRow Switch(string label, string caption, Setting<bool> setting) => new(
        label,
        new Switch(() => setting.Effective(shell.Draft), on => setting.Choose(shell.Draft, on)) { Caption = () => caption })
    {
        Note = () => setting.Origin(shell.Draft),
    };

    public FormRow Choice<T>(string label, Setting<T> setting, params (string Name, T Value)[] options) => new(
        label,
        new Choice(
            () => [.. options.Select(option => option.Name)],
            () => Array.Find(options, option => Equals(option.Value, setting.Effective(shell.Draft))).Name
                ?? $"{setting.Effective(shell.Draft)}",
            name => setting.Choose(shell.Draft, Array.Find(options, option => option.Name == name).Value)))
    {
        Note = () => setting.Origin(shell.Draft),
    };

    /// <summary>Shows rows only while the request that would be sent meets a condition.</summary>
    public IEnumerable<FormRow> When(Func<Request, bool> condition, params IEnumerable<FormRow> rows) => rows.Select(row =>
    {
        var shown = row.Shown;
        row.Shown = () => condition(shell.Draft.Effective.Request) && shown();
        return row;
    });
}
