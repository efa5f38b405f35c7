using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Redacting;

/// <summary>
/// Makes the copy of a result that history and reports get. <see cref="Secrets"/> masks what stands in a secret's place,
/// <see cref="SecretFinder"/> learns those values, and they are then hidden everywhere else too, since servers echo them.
/// </summary>
internal static partial class Redaction
{
    /// <summary>Read past the limit, so that a secret that straddles it is still recognised.</summary>
    private const int Margin = 64 << 10;

    private const int LongestValue = 1000;

    public static SendResult Of(SendResult result, int bodyLimit)
    {
        var (transfer, secrets) = Of(result.Transfer, result.SecretValues, bodyLimit);
        var saved = Of(result.Saved, secrets);
        return result with
        {
            Saved = saved with { Request = Shortened(saved.Request, bodyLimit) },
            Transfer = transfer,
            Checks = [.. result.Checks.Select(check => Of(check, secrets))],
            Captures = [.. result.Captures.Select(capture => Of(capture, secrets))],
            SecretValues = default,
            IsRedacted = true,
        };
    }

    /// <summary>
    /// The copy has its own bodies, cut at the limit, and no wire bytes, in which secrets cannot be found reliably. With it
    /// come all the secrets that were found, for <see cref="Text"/>.
    /// </summary>
    public static (TransferResult Copy, string[] Secrets) Of(TransferResult transfer, IEnumerable<string> known, int bodyLimit)
    {
        var received = transfer.Hops.Select(hop => BodyText.Of(hop.Capture?.Body, bodyLimit)).ToList();
        var sent = transfer.Hops.Select(hop => BodyText.Of(hop.Capture?.SentBody, bodyLimit)).ToList();
        var secrets = SecretFinder.In(transfer, known, sent.Concat(received).Select(body => (body.Text, body.Masked)));
        var copy = transfer with
        {
            Hops = [.. transfer.Hops.Select((hop, index) => Of(hop, received[index], sent[index], secrets))],
            EffectiveUrl = Text(transfer.EffectiveUrl, secrets),
            Error = transfer.Error is { } error ? error with { Message = Text(error.Message, secrets) } : null,
        };
        return (copy, secrets);
    }

    public static string Text(string text, string[] secrets) => Secrets.Scrub(Secrets.MaskUrl(text), secrets);

    /// <summary>Whether a request from history still lacks a secret, so that sending it would send the mask.</summary>
    public static bool IsIncomplete(Request request) =>
        RequestTexts.Of(request).Exists(text => text.Contains(Secrets.Mask, StringComparison.Ordinal));

    public static bool IsSecret(Capture capture) =>
        capture.Secret || Secrets.IsSecretName(capture.Variable) || IsSecret(capture.Subject, capture.Argument);

    private static bool IsSecret(Check check) => IsSecret(check.Subject, check.Argument);

    private static bool IsSecret(Subject subject, string? argument) => subject switch
    {
        Subject.Cookie => true,
        Subject.Header => Secrets.IsSecretHeader(argument ?? ""),
        Subject.JsonPath => Secrets.IsSecretName(argument?.Split('.', '[')[^1] ?? ""),
        _ => false,
    };

    public static SavedRequest Of(SavedRequest saved, string[] secrets) => saved with
    {
        Description = null,
        Request = Secrets.Redact(saved.Request, secrets),
        Checks = [.. saved.Checks.Select(check => Of(check, secrets))],
    };

    private static Hop Of(Hop hop, BodyText received, BodyText sent, string[] secrets)
    {
        var copy = Secrets.Redact(hop, secrets);
        copy.Request = copy.Request is null ? null : Shortened(copy.Request, sent.Limit);
        if (hop.Capture is not null)
        {
            copy.Capture = new();
            received.WriteTo(copy.Capture.Body, secrets);
            sent.WriteTo(copy.Capture.SentBody, secrets);
        }

        return copy;
    }

    private static CheckResult Of(CheckResult result, string[] secrets) => result with
    {
        Check = Of(result.Check, secrets),
        Actual = Value(result.Actual, secrets, IsSecret(result.Check)),
        Problem = Value(result.Problem, secrets),
    };

    private static CaptureResult Of(CaptureResult result, string[] secrets) => new(
        result.Capture with { Argument = Value(result.Capture.Argument, secrets) },
        Value(result.Value, secrets, IsSecret(result.Capture)),
        Value(result.Problem, secrets));

    /// <summary>What a check or capture read, which can be a whole body.</summary>
    private static string? Value(string? value, string[] secrets, bool isSecret = false) => value switch
    {
        null or "" => value,
        _ when isSecret => Secrets.Mask,
        _ => Cut(Text(Secrets.MaskBody(Cut(value, LongestValue + Margin)), secrets), LongestValue),
    };

    private static Check Of(Check check, string[] secrets) => check with
    {
        Argument = check.Subject == Subject.Regex && check.Argument is { } pattern
            ? Secrets.Scrub(pattern, secrets)
            : check.Argument,
        Expected = IsSecret(check) && check.Comparison is Comparison.Is or Comparison.IsNot
            && !Template.References(check.Expected).Any()
            ? Secrets.Mask
            : Secrets.ScrubTemplate(check.Expected, secrets),
    };

    /// <summary>
    /// A typed body obeys the limit too. The mask stands for the rest, so that it is taken from the saved request for a resend.
    /// </summary>
    private static Request Shortened(Request request, int limit) => request.Body.Text is { } text && text.Length > limit + Margin
        ? request with { Body = request.Body with { Text = Cut(text, limit) + Secrets.Mask } }
        : request;

    /// <summary>
    /// A secret can be a JSON number or truth value. Its mask is quoted, so that the body is still compared as JSON.
    /// </summary>
    private static string ScrubBody(string text, string[] secrets)
    {
        var scrubbed = Secrets.Scrub(text, secrets);
        return scrubbed != text && text.AsSpan().TrimStart() is ['{' or '[', ..]
            ? StringOrBareMask().Replace(scrubbed, match => match.ValueSpan[0] == '"' ? match.Value : $"\"{match.Value}\"")
            : scrubbed;
    }

    private static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|(?<![\w.*-])(?>[\w.-]*)\*{8}[\w.*-]*")]
    private static partial Regex StringOrBareMask();

    /// <summary>A body as text that turns back into the same bytes: Latin-1 does that for whatever is not UTF-8.</summary>
    private sealed record BodyText(string Text, Encoding Encoding, int Limit, bool IsTruncated)
    {
        public string Masked { get; } = Secrets.MaskBody(Text);

        public static BodyText Of(CapturedBytes? body, int limit)
        {
            var bytes = body?.ToArray((int)Math.Min((long)limit + Margin, Array.MaxLength)) ?? [];
            var encoding = Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
            return new(encoding.GetString(bytes), encoding, limit, body is not null && (body.IsTruncated || body.Length > limit));
        }

        public void WriteTo(CapturedBytes target, string[] secrets)
        {
            var bytes = Encoding.GetBytes(ScrubBody(Masked, secrets));
            target.Append(bytes.AsSpan(0, IsTruncated ? Math.Min(bytes.Length, Limit) : bytes.Length));
            target.IsTruncated |= IsTruncated;
        }
    }
}
