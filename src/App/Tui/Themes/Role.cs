namespace Workbench.App.Tui.Themes;

/// <summary>What a piece of the screen means. Views draw with roles, and a theme gives each its colours.</summary>
internal enum Role
{
    // Text in a pane.
    Text,
    Strong,
    Muted,
    Faint,
    Accent,
    Heading,
    Link,
    Key,
    Success,
    Info,
    Warning,
    Error,

    // Frames.
    Border,
    BorderFocused,
    Title,
    TitleFocused,
    ScrollBar,

    // Controls.
    Selection,
    SelectionInactive,
    Field,
    FieldFocused,
    Placeholder,
    Disabled,
    Button,
    ButtonFocused,
    Tab,
    TabActive,
    TabFocused,
    ToggleOn,
    ToggleOff,

    // The bars at the top and bottom.
    TitleBar,
    Brand,
    StatusBar,
    StatusKey,

    // Requests and responses.
    MethodGet,
    MethodPost,
    MethodPut,
    MethodPatch,
    MethodDelete,
    MethodOther,
    Status1xx,
    Status2xx,
    Status3xx,
    Status4xx,
    Status5xx,
    HeaderName,

    // The waterfall.
    PhaseDns,
    PhaseConnect,
    PhaseTls,
    PhaseSend,
    PhaseWait,
    PhaseReceive,
    RetryWait,

    // Bodies.
    SyntaxKey,
    SyntaxString,
    SyntaxNumber,
    SyntaxKeyword,
    SyntaxPunctuation,
    SyntaxComment,
    SyntaxTag,
    SyntaxAttribute,
    ControlCharacter,
    DiffAdded,
    DiffRemoved,
    DiffChanged,

    // Marks laid over other text.
    Variable,
    VariableUnset,
    Secret,
    SearchMatch,
    SearchCurrent,
    FuzzyMatch,
    JumpLabel,
}
