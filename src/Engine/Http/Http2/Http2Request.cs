using System.Net;
using System.Text;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>Puts a request head into the handler's terms, with as little changed as the handler allows.</summary>
internal static class Http2Request
{
    private static readonly UriCreationOptions AsWritten = new() { DangerousDisablePathAndQueryCanonicalization = true };

    public static HttpRequestMessage Create(Url url, RequestHead head, HttpContent? content)
    {
        var message = new HttpRequestMessage(Method(head.Method), Address(url, head.Target))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = content,
        };
        foreach (var header in head.Header("Host") is null ? head.Headers.Add(new("Host", url.Authority)) : head.Headers)
        {
            // The handler writes Latin-1, so this gives it the bytes one for one.
            var value = Encoding.Latin1.GetString(RawText.Encode(header.Value.Trim(' ', '\t')));
            if (!message.Headers.TryAddWithoutValidation(header.Name, value)
                && !(message.Content ??= new NoContent()).Headers.TryAddWithoutValidation(header.Name, value))
            {
                throw NeedsHttp1($"the header name '{header.Name}'");
            }
        }

        return message;
    }

    private static HttpMethod Method(string word)
    {
        try
        {
            return new(word);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw NeedsHttp1($"the method '{word}'");
        }
    }

    private static Uri Address(Url url, string target)
    {
        var ascii = Ascii.IsValid(target)
            ? target
            : string.Concat(RawText.Encode(target).Select(value => value < 0x80 ? $"{(char)value}" : $"%{value:X2}"));
        return target.StartsWith('/') && Uri.TryCreate($"{url.Scheme}://{url.Authority}{ascii}", AsWritten, out var address)
            ? address
            : throw NeedsHttp1($"the target '{target}' on {url.Host}");
    }

    private static TransferException NeedsHttp1(string what) =>
        new(ErrorCode.Http2, $"HTTP/2 cannot carry {what}; use --http1.1");

    /// <summary>The handler keeps headers such as Content-Type on a body, so a request that has them needs one.</summary>
    private sealed class NoContent : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => Task.CompletedTask;

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
