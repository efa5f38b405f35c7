using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>
/// What a session learns from servers, and the files that keep it. Each is read once and written after each transfer.
/// </summary>
internal sealed class SessionFiles
{
    private readonly Lock _lock = new();

    public CookieJar Cookies => LazyInitializer.EnsureInitialized(ref field, () => new());

    private HstsCache Hsts => LazyInitializer.EnsureInitialized(ref field, () => new());
    private AltSvcCache AltSvc => LazyInitializer.EnsureInitialized(ref field, () => new());
    private HashSet<(object Store, string Path)> Loaded => field ??= [];

    public HstsCache? HstsFor(Request request) => request.Http.HstsFile is null ? null : Hsts;

    public AltSvcCache? AltSvcFor(Request request) => request.Http.AltSvcFile is null ? null : AltSvc;

    public void Load(TransferContext context)
    {
        var request = context.Request;
        foreach (var path in request.Cookies.Files.Span)
        {
            var jar = CookieHeader.JarOf(context)!;
            LoadOnce(context, jar, path, text => jar.Load(CookieFile.Parse(text, context.Session.Time.GetUtcNow())
                .Where(cookie => cookie.Expires != 0 || !request.Cookies.JunkSession)));
        }

        if (request.Http.HstsFile is { } hsts)
        {
            LoadOnce(context, Hsts, hsts, Hsts.Load);
        }

        if (request.Http.AltSvcFile is { } altSvc)
        {
            LoadOnce(context, AltSvc, altSvc, AltSvc.Load);
        }
    }

    public void Save(TransferContext context)
    {
        var (request, session) = (context.Request, context.Session);
        if (request.Cookies.JarFile is { } jar && !WasSkipped(CookieHeader.JarOf(context)!, request.Cookies.Files, jar))
        {
            Write(session, jar, CookieFile.Format(CookieHeader.JarOf(context)!.Snapshot(), session.Time.GetUtcNow()));
        }

        if (request.Http.HstsFile is [_, ..] hsts && !WasSkipped(Hsts, [hsts], hsts))
        {
            Write(session, hsts, Hsts.Format(session.Time.GetUtcNow()));
        }

        if (request.Http.AltSvcFile is [_, ..] altSvc && !WasSkipped(AltSvc, [altSvc], altSvc))
        {
            Write(session, altSvc, AltSvc.Format(session.Time.GetUtcNow()));
        }
    }

    /// <summary>A transfer that failed before reading a file must not write over it.</summary>
    private bool WasSkipped(object store, ValueList<string> inputs, string path)
    {
        using var turn = _lock.EnterScope();
        return inputs.Contains(path) && !Loaded.Contains((store, path));
    }

    private void LoadOnce(TransferContext context, object store, string path, Action<string> load)
    {
        using var turn = _lock.EnterScope();
        if (Loaded.Add((store, path))
            && (path == "-" ? new BodyFiles(context.Options.StandardInput).Whole(path).ReadAll() : LocalFile.TryRead(path))
                is { } bytes)
        {
            try
            {
                load(TextFile.Decode(bytes, path, keepRawBytes: true));
            }
            catch (InvalidDataException)
            {
                // A saved response may end in a binary body, after headers that are good.
                load(RawText.Decode(bytes));
            }
        }
    }

    private void Write(TransferSession session, string path, string text)
    {
        using var turn = _lock.EnterScope();
        try
        {
            if (path == "-")
            {
                session.StandardOutput?.Invoke().Write(RawText.Encode(text));
            }
            else
            {
                LocalFile.Replace(path, RawText.Encode(text));
            }
        }
        catch (Exception error) when (LocalFile.IsFault(error))
        {
            session.Warn?.Invoke($"failed to save {path}: {LocalFile.Describe(error, path)}");
        }
    }
}
