namespace Workbench.Engine.Requests;

/// <summary>
/// Everything that decides what goes on the wire. The default of every setting is curl's, and is also the default of its
/// type, so a stored request holds only what was changed. Property names are part of the store and export formats.
/// </summary>
internal sealed record Request
{
    /// <summary>As typed, with the query. The scheme may be left out.</summary>
    public required string Url { get; init; }

    /// <summary>-X: replaces the method word on every hop. Null lets the body decide, and lets a redirect change it.</summary>
    public string? Method { get; init; }

    /// <summary>-I: ask for the headers alone.</summary>
    public bool HeadOnly { get; init; }

    /// <summary>Query parameters that are switched off, and so are not in <see cref="Url"/>.</summary>
    public ValueList<Field> DisabledParams { get; init; }

    /// <summary>--url-query arguments, in curl's syntax.</summary>
    public ValueList<string> UrlQuery { get; init; }

    public ValueList<Header> Headers { get; init; }
    public Body Body { get; init; }
    public AuthOptions Auth { get; init; }
    public RedirectOptions Redirects { get; init; }
    public RetryOptions Retry { get; init; }
    public LimitOptions Limits { get; init; }
    public ProxyOptions Proxy { get; init; }
    public NetworkOptions Network { get; init; }
    public TlsOptions Tls { get; init; }
    public HttpOptions Http { get; init; }
    public CookieOptions Cookies { get; init; }
    public ContentOptions Content { get; init; }
    public ProtocolOptions Protocol { get; init; }

    /// <summary>Options such as -o and -w that only the command line acts on, kept so that a round trip loses nothing.</summary>
    public ValueList<CommandOption> CommandOptions { get; init; }

    /// <summary>The method word of the first HTTP request.</summary>
    public string EffectiveMethod() => Method ?? (HeadOnly ? "HEAD" : ImpliedMethod());

    /// <summary>The method, or the scheme of a protocol that has none.</summary>
    public string Label() => Schemes.Label(EffectiveMethod(), Url);

    /// <summary>
    /// Picks a method the way a person means it: the word is pinned only when the body does not imply it, because a pinned
    /// POST would stay a POST after a 302.
    /// </summary>
    public Request WithMethod(string method)
    {
        var plain = this with { Method = null, HeadOnly = method == "HEAD" && Body.Kind == BodyKind.None };
        if (method == "POST" && Body.Kind == BodyKind.None)
        {
            return plain with { Body = Body with { Kind = BodyKind.Empty } };
        }

        if (method != "POST" && Body.Kind == BodyKind.Empty)
        {
            return (plain with { Body = Body with { Kind = BodyKind.None } }).WithMethod(method);
        }

        return plain.EffectiveMethod() == method ? plain : plain with { Method = method };
    }

    private string ImpliedMethod() => Body.Kind switch
    {
        BodyKind.None => "GET",
        BodyKind.Upload => "PUT",
        BodyKind.Multipart => "POST",
        _ => Http.DataInQuery ? "GET" : "POST",
    };
}

/// <summary>A name and its value: a query parameter, a form field, or a header as it was on the wire.</summary>
internal sealed record Field(string Name, string Value = "", bool Disabled = false);

/// <summary>A header to send. A null value removes the default header of that name, as <c>-H 'Name:'</c> does.</summary>
/// <param name="Gap">What stands between the colon and the value, when it is not one space.</param>
internal sealed record Header(string Name, string? Value = null, bool Disabled = false, string? Gap = null);

/// <summary>A curl option by its long name without dashes, such as <c>output</c> or <c>no-buffer</c>.</summary>
internal sealed record CommandOption(string Name, string? Value = null);
