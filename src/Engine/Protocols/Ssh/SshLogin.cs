using Renci.SshNet;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>The ways to sign in over SSH, in curl's order: a private key, the password, the password at a prompt.</summary>
internal sealed class SshLogin(StepLog log)
{
    private static readonly string[] DefaultKeys = ["id_rsa", "id_ecdsa", "id_ed25519"];

    private bool _hasBegun;
    private string? _keyProblem;

    public string User { get; } = log.Context.Credentials is { User.Length: > 0 } given ? given.User : Environment.UserName;

    public AuthenticationMethod[] Methods()
    {
        List<AuthenticationMethod> methods = [new Reported(this, "publickey", KeyMethod)];
        if (log.Context.Credentials is { Password: var password })
        {
            methods.Add(new Reported(this, "password", () => new PasswordAuthenticationMethod(User, RawText.Encode(password))));
            methods.Add(new Reported(this, "keyboard-interactive", () => TypedMethod(password)));
        }

        return [.. methods];
    }

    /// <summary>Begins the step. SSH.NET starts the login unannounced, so the first sign of it counts.</summary>
    public void Begin()
    {
        if (!_hasBegun)
        {
            _hasBegun = true;
            log.Context.Reach(Phase.Secured);
            log.Reply("host key accepted");
            log.Begin("LOGIN");
        }
    }

    public TransferException Denied() =>
        new(ErrorCode.LoginDenied, "Authentication failure" + (_keyProblem is null ? "" : $": {_keyProblem}"));

    private PrivateKeyAuthenticationMethod? KeyMethod()
    {
        var home = log.Context.Session.GetVariable("HOME") ?? "/";
        var paths = log.Request.Tls.Key is { } named
            ? [named]
            : DefaultKeys.Select(name => Path.Combine(home, ".ssh", name)).Append("id_rsa").Where(File.Exists);
        IPrivateKeySource[] keys = [.. paths.Select(Load).OfType<PrivateKeyFile>()];
        return keys.Length == 0 ? null : new(User, keys);
    }

    private PrivateKeyFile? Load(string path)
    {
        log.Note($"Using SSH private key file '{path}'");
        try
        {
            return new(path, log.Request.Tls.KeyPassword);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Each key format fails in its own way. As in curl, the password is still tried.
            _keyProblem = $"cannot use the key {path}: {error.Message}";
            log.Note(_keyProblem);
            return null;
        }
    }

    private KeyboardInteractiveAuthenticationMethod TypedMethod(string password)
    {
        var method = new KeyboardInteractiveAuthenticationMethod(User);
        method.AuthenticationPrompt += (_, asked) =>
        {
            foreach (var prompt in asked.Prompts)
            {
                prompt.Response = asked.Prompts.Count == 1 ? password : "";
            }
        };
        return method;
    }

    private AuthenticationResult Attempt(AuthenticationMethod method, Session session)
    {
        log.Sent($"{method.Name} for {User}{(method is PrivateKeyAuthenticationMethod ? "" : ": " + Secrets.Mask)}");
        var result = method.Authenticate(session);
        var outcome = result switch
        {
            AuthenticationResult.Success => "accepted",
            AuthenticationResult.PartialSuccess => "accepted, but more is needed",
            _ => "refused",
        };
        log.Received($"{method.Name} {outcome}");
        log.Reply($"{method.Name} {outcome}");
        return result;
    }

    /// <summary>Makes a method only once the server offers it, and puts the attempt in the dialogue.</summary>
    private sealed class Reported(SshLogin login, string name, Func<AuthenticationMethod?> create)
        : AuthenticationMethod(login.User)
    {
        public override string Name => name;

        public override AuthenticationResult Authenticate(Session session)
        {
            login.Begin();
            using var method = create();
            var result = method is null ? AuthenticationResult.Failure : login.Attempt(method, session);
            AllowedAuthentications = method?.AllowedAuthentications;
            return result;
        }
    }
}
