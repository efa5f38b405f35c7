using Workbench.App.Tui.Viewer.Documents;

namespace Workbench.App.Tui.Viewer;

/// <summary>A search through a document. It runs in the background, and goes round at the ends.</summary>
/// <param name="post">Runs an action on the screen's thread.</param>
internal sealed class Search(Viewport viewport, Action<Action> post) : IDisposable
{
    public const string NotFound = "not found";

    private CancellationTokenSource? _running;

    // What was unfolded for the text as typed so far. The next letter may well lead elsewhere.
    private (Folds? Folds, List<long> Openers) _unfolded = (null, []);

    public string Text { get; private set; } = "";

    /// <summary>The match that the view went to.</summary>
    public (long Line, int Character)? Current { get; private set; }

    /// <summary>What to tell the user, if anything.</summary>
    public string? Status { get; private set; }

    /// <summary>Raised once the view has gone to a match.</summary>
    public Action? Found { get; init; }

    public void Start(string text, long from)
    {
        Stop();
        (Text, Current, Status) = (text, null, null);
        if (text == "")
        {
            _unfolded = (null, []);
        }
        else
        {
            Run(from, forward: true);
        }
    }

    public void Next(bool forward)
    {
        Stop();
        if (Current is not var (line, character))
        {
            Run(viewport.Cursor.Line, forward);
            return;
        }

        var text = viewport.Layout(line).Text;
        var at = forward
            ? text.IndexOf(Text, Math.Min(text.Length, character + 1), Document.SearchComparison)
            : text[..Math.Min(text.Length, character + Text.Length - 1)].LastIndexOf(Text, Document.SearchComparison);
        if (at >= 0)
        {
            Show(line, at, status: null);
        }
        else
        {
            Run(line + (forward ? 1 : -1), forward);
        }
    }

    public void Dispose() => Stop();

    private void Stop()
    {
        _running?.Cancel();
        _running = null;
    }

    private void Run(long from, bool forward)
    {
        var (document, text, running) = (viewport.Document, Text, _running = new());
        Status = "searching";
        Task.Run(() =>
        {
            var ahead = from < 0 ? null : document.Find(text, from, forward, running.Token);
            var found = ahead ?? document.Find(text, forward ? 0 : Math.Max(0, document.Count - 1), forward, running.Token);
            post(() =>
            {
                if (!running.IsCancellationRequested)
                {
                    Arrive(found, forward, wentRound: ahead is null);
                }
            });
        });
    }

    private void Arrive(long? found, bool forward, bool wentRound)
    {
        if (found is not { } line)
        {
            (Current, Status) = (null, NotFound);
            return;
        }

        // A match that runs on into the next line is not in this one's text, and starts near its end.
        var text = viewport.Layout(line).Text;
        var at = forward ? text.IndexOf(Text, Document.SearchComparison) : text.LastIndexOf(Text, Document.SearchComparison);
        Show(line, at < 0 ? text.Length : at, !wentRound ? null : forward ? "from the top" : "from the end");
    }

    private void Show(long line, int character, string? status)
    {
        if (Current is null && _unfolded.Folds == viewport.Folds)
        {
            viewport.Folds.Fold(_unfolded.Openers);
        }

        _unfolded = (viewport.Folds, viewport.Folds.Reveal(line));
        (Current, Status) = ((line, character), status);
        viewport.Reveal(line, character);
        Found?.Invoke();
    }
}
