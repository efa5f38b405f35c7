using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>Makes a form row for any option of curl's, from what the option table says about it.</summary>
internal sealed class OptionRows(Shell shell, SettingRows rows, Templates templates)
{
    /// <summary>A row under a plain name, which is shown only where the option applies.</summary>
    public FormRow Named(string label, string name, string? hint = null)
    {
        var option = OptionTable.Find(name)!;
        var row = For(option, label, hint);
        row.Shown = () => option.AppliesTo(UrlText.SchemeOf(shell));
        return row;
    }

    public FormRow For(CurlOption option, string label, string? hint = null)
    {
        hint ??= option.Summary;
        var flag = new Setting<bool>(
            request => option.Get(request).Count > 0, (request, on) => Set(option, request, on ? [""] : []));
        var value = new Setting<string?>(
            request => option.Get(request) is [.., var last] ? last : null,
            (request, text) => Set(option, request, text is null ? [] : [text]));
        var row = option.Argument is null ? rows.Switch(label, hint, flag)
            : option.Repeats ? new FormRow(label, new Button(() => Summary(option, hint), () => EditList(option)))
            : rows.Text(label, hint, value, option.IsSecret);
        row.Help = option.Role is OptionRole.Command or OptionRole.Global
            ? $"{option.Usage}: only for the command line; kept for Copy as curl"
            : $"{option.Usage}: {option.Reason ?? option.Summary}";
        return row;
    }

    private static Request Set(CurlOption option, Request request, IReadOnlyList<string> values)
    {
        try
        {
            return option.Set(request, values);
        }
        catch (CurlUsageException refusal)
        {
            throw new FormatException(refusal.Message);
        }
    }

    private (string, Role) Summary(CurlOption option, string hint)
    {
        var own = option.Get(shell.Draft.Request);
        var values = option.Get(shell.Draft.Effective.Request)
            .Select(value => option.IsSecret && !shell.RevealSecrets ? Secrets.Mask : value);
        return values.Any()
            ? (string.Join("  ", values), own.Count > 0 ? Role.Text : Role.Placeholder)
            : (hint, Role.Placeholder);
    }

    /// <summary>
    /// The list is held here while it is edited, because a half-typed value may be one that the option refuses.
    /// </summary>
    private void EditList(CurlOption option)
    {
        var values = option.Get(shell.Draft.Request);
        string? problem = null;
        var column = templates.Column<string>(option.Argument!, value => value, (_, value) => value) with
        {
            IsSecret = _ => option.IsSecret,
        };
        var editor = new RowEditor<string>(() => values, Take, "", column)
        {
            ParseLine = line => line,
            Note = index => index == values.Count - 1 && problem is not null ? (problem, Role.Error) : null,
        };
        shell.Dialogs.Open(new WidgetDialog($"--{option.Name}: {option.Summary}", editor, height: 8));

        void Take(IReadOnlyList<string> edited)
        {
            (values, problem) = (edited, null);
            try
            {
                shell.Draft.Request = option.Set(shell.Draft.Request, [.. edited.Where(value => value != "")]);
            }
            catch (CurlUsageException refusal)
            {
                problem = refusal.Message;
            }
        }
    }
}
