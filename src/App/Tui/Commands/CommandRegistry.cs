namespace Workbench.App.Tui.Commands;

/// <summary>Every command, with the keys that it has now.</summary>
internal sealed class CommandRegistry
{
    private readonly OrderedDictionary<string, Command> _commands = [];

    public IEnumerable<Command> All => _commands.Values;

    /// <summary>The user's keys by command id. They replace the command's own.</summary>
    public Dictionary<string, IReadOnlyList<string>> Keymap { get; set; } = [];

    public Command this[string id] => _commands[id];

    /// <summary>A command with an id that is already there replaces the earlier one.</summary>
    public void Add(params ReadOnlySpan<Command> commands)
    {
        foreach (var command in commands)
        {
            _commands[command.Id] = command;
        }
    }

    public bool Contains(string id) => _commands.ContainsKey(id);

    public IReadOnlyList<string> KeysOf(Command command) => Keymap.GetValueOrDefault(command.Id) ?? command.Keys;

    public string? FirstKeyOf(Command command) => KeysOf(command) is [var key, ..] ? key : null;

    /// <summary>How to tell the user to run a command: its first key, or else the way through the palette.</summary>
    public string KeyOf(string id) => FirstKeyOf(this[id]) ?? $"\"{this[id].Title}\" in the palette";

    /// <summary>The available command that a key runs in one context.</summary>
    public Command? Find(string key, string? context) =>
        All.FirstOrDefault(command => command.Context == context && KeysOf(command).Contains(key) && command.Available());

    /// <summary>Runs a command if it is available.</summary>
    public void Run(string id)
    {
        if (this[id].Available())
        {
            this[id].Run();
        }
    }
}
