namespace Workbench.Storage.Database;

/// <summary>Where things are kept: one folder when WORKBENCH_HOME names it, and otherwise the XDG folders.</summary>
/// <param name="Data">Holds the store, the draft and the screen's state.</param>
/// <param name="Config">Holds what people edit: settings, the keymap and themes.</param>
internal sealed record WorkbenchHome(string Data, string Config)
{
    public string Themes => Path.Combine(Config, "themes");

    public static WorkbenchHome At(string folder) => new(Path.GetFullPath(folder), Path.GetFullPath(folder));

    /// <exception cref="StoreException">No variable says where home is.</exception>
    public static WorkbenchHome Find(Func<string, string?>? getVariable = null)
    {
        getVariable ??= Environment.GetEnvironmentVariable;
        return getVariable("WORKBENCH_HOME") is [_, ..] folder
            ? At(folder)
            : new(Xdg("XDG_DATA_HOME", ".local/share"), Xdg("XDG_CONFIG_HOME", ".config"));

        // The XDG specification says to ignore a relative path.
        string Xdg(string variable, string fallback) =>
            Path.Combine(getVariable(variable) is ['/', ..] given ? given : Path.Combine(UserFolder(), fallback), "workbench");

        string UserFolder() =>
            (getVariable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile)) is [_, ..] home
            ? home
            : throw new StoreException(StoreFault.Unavailable, "HOME is not set. Set WORKBENCH_HOME to a folder for the store.");
    }
}
