using System.Text;
using System.Text.Unicode;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>Makes the copy of a result that history and reports get. Bodies are covered too, since servers echo what they are sent.</summary>
internal static class Redaction
{
    /// <summary>Read past the limit, so that a secret that straddles it is still recognised.</summary>
    private const int Margin = 64 << 10;

    private const int LongestValue = 1000;

    /// <summary>The copy has its own bodies, cut at the limit, and no wire bytes, in which secrets cannot be found reliably.</summary>
    public static SendResult Of(SendResult result, int bodyLimit)
    {
        var texts = result.Transfer.Hops
            .Select(hop => (Received: BodyText.Of(hop.Capture?.Body, bodyLimit), Sent: BodyText.Of(hop.Capture?.SentBody, bodyLimit))).ToList();
        var secrets = SecretFinder.In(result, texts.SelectMany(pair => new[] { pair.Received, pair.Sent }).Select(body => (body.Text, body.Masked)));
        var hops = result.Transfer.Hops.Select((hop, index) =>
        {
            var copy = Secrets.Redact(hop, secrets);
            copy.Reason = hop.Reason is null ? null : Text(hop.Reason);
            copy.Changes = [.. hop.Changes.Select(change => change with { Text = Text(change.Text) })];
            copy.Notes = [.. hop.Notes.Select(note => note with { Text = Text(note.Text) })];
            if (hop.Capture is not null)
            {
                copy.Capture = new();
                texts[index].Received.WriteTo(copy.Capture.Body, secrets);
                texts[index].Sent.WriteTo(copy.Capture.SentBody, secrets);
            }

            return copy;
        });
        return result with
        {
            Saved = Of(result.Saved, secrets),
            Transfer = result.Transfer with
            {
                Hops = [.. hops],
                EffectiveUrl = Text(result.Transfer.EffectiveUrl),
                Error = result.Transfer.Error is { } error ? error with { Message = Text(error.Message) } : null,
            },
            Checks = [.. result.Checks.Select(check => new CheckResult(
                Of(check.Check, secrets), check.Passed, Value(check.Actual, IsSecret(check.Check)), Value(check.Problem)))],
            Captures = [.. result.Captures.Select(capture => new CaptureResult(
                capture.Capture with { Argument = Value(capture.Capture.Argument) }, Value(capture.Value, IsSecret(capture.Capture)), Value(capture.Problem)))],
            SecretValues = default,
            IsRedacted = true,
        };

        string Text(string text) => Secrets.Scrub(Secrets.MaskUrl(text), secrets);

        string? Value(string? value, bool isSecret = false) => value switch
        {
            null or "" => value,
            _ when isSecret => Secrets.Mask,
            _ => Cut(Text(Secrets.MaskBody(Cut(value, LongestValue + Margin))), LongestValue),
        };
    }

    /// <summary>
    /// Undoes the redaction of a request from history, as far as the original still holds the hidden texts. What history shows
    /// as it was stays as it was, even if the original has been edited since.
    /// </summary>
    public static SavedRequest Restore(SavedRequest redacted, SavedRequest original)
    {
        var known = new List<(string Path, string Text)>();
        RequestJson.MapText(original.Request, (path, text) =>
        {
            known.Add((path, text));
            return text;
        });
        var ownHeaders = original.Request.Headers.ToList();
        var request = redacted.Request with
        {
            Headers = [.. redacted.Request.Headers.Select(header => header with { Value = FromRow(header.Name, header.Value, ownHeaders.Select(own => (own.Name, own.Value))) })],
            DisabledParams = Fields(redacted.Request.DisabledParams, original.Request.DisabledParams),
            Body = redacted.Request.Body with { Fields = Fields(redacted.Request.Body.Fields, original.Request.Body.Fields) },
        };
        return redacted with
        {
            Request = RequestJson.MapText(request, (path, text) => path is "headers.value" or "body.fields.value" ? text : Pick(text, known.Where(own => own.Path == path).Select(own => own.Text))),
            Checks = [.. redacted.Checks.Select(check => check with
            {
                Expected = Pick(check.Expected, original.Checks.Where(own => own with { Expected = check.Expected } == check).Select(own => own.Expected)),
            })],
        };

        static ValueList<Field> Fields(ValueList<Field> fields, ValueList<Field> own) =>
            [.. fields.Select(field => field with { Value = FromRow(field.Name, field.Value, own.Select(row => (row.Name, (string?)row.Value)))! })];

        static string? FromRow(string name, string? value, IEnumerable<(string Name, string? Value)> rows) =>
            value is null ? null : Pick(value, rows.Where(row => row.Name == name).Select(row => row.Value).OfType<string>());

        static string Pick(string text, IEnumerable<string> candidates) =>
            text.Contains(Secrets.Mask, StringComparison.Ordinal)
            && candidates.Where(candidate => SecretFinder.Hidden(candidate, text) is not null).Distinct().ToList() is [var only] ? only : text;
    }

    /// <summary>Whether a request from history still lacks a secret, so that sending it would send the mask.</summary>
    public static bool IsIncomplete(SavedRequest saved)
    {
        var found = false;
        RequestJson.MapText(saved.Request, (_, text) =>
        {
            found |= text.Contains(Secrets.Mask, StringComparison.Ordinal);
            return text;
        });
        return found;
    }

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
        Request = Scrub(Secrets.Redact(saved.Request), secrets),
        Checks = [.. saved.Checks.Select(check => Of(check, secrets))],
    };

    private static Check Of(Check check, string[] secrets) => check with
    {
        Argument = check.Subject == Subject.Regex && check.Argument is { } pattern ? Secrets.Scrub(pattern, secrets) : check.Argument,
        Expected = IsSecret(check) && check.Comparison is Comparison.Is or Comparison.IsNot && !Template.References(check.Expected).Any()
            ? Secrets.Mask
            : Secrets.Scrub(check.Expected, secrets),
    };

    /// <summary>The names inside references are spared: a password that is "token" must not break <c>{{token}}</c>.</summary>
    private static Request Scrub(Request template, string[] secrets) => secrets.Length == 0 ? template : RequestJson.MapText(template, (path, text) =>
    {
        if (RequestJson.IsEnum(path))
        {
            return text;
        }

        var (scrubbed, at) = (new StringBuilder(), 0);
        foreach (var (_, place) in Template.References(text))
        {
            scrubbed.Append(Secrets.Scrub(text[at..place.Start], secrets)).Append(text[place]);
            at = place.End.Value;
        }

        return scrubbed.Append(Secrets.Scrub(text[at..], secrets)).ToString();
    });

    private static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];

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
            var bytes = Encoding.GetBytes(Secrets.Scrub(Masked, secrets));
            target.Append(bytes.AsSpan(0, IsTruncated ? Math.Min(bytes.Length, Limit) : bytes.Length));
            target.IsTruncated |= IsTruncated;
        }
    }
}
