using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Workbench.Support;

/// <summary>Kestrel on loopback, with WebSockets, answering every request with one handler.</summary>
internal sealed class KestrelServer : IAsyncDisposable
{
    private readonly WebApplication _app;

    private KestrelServer(WebApplication app) => (_app, Url) = (app, app.Urls.Single());

    /// <summary>On 127.0.0.1, without a trailing slash.</summary>
    public string Url { get; }

    public int Port => new Uri(Url).Port;

    /// <param name="https">
    /// Serve TLS, with <see cref="TestCertificates.Server"/> unless <paramref name="tls"/> changes that.
    /// </param>
    /// <param name="protocols">Without TLS, HTTP/2 works only as the sole protocol.</param>
    public static async Task<KestrelServer> StartAsync(
        RequestDelegate handler, bool https = false, HttpProtocols protocols = HttpProtocols.Http1AndHttp2,
        Action<HttpsConnectionAdapterOptions>? tls = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, NoLifetime>();
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
        {
            // A busy test machine must not look like a slow client.
            (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MinRequestBodyDataRate, kestrel.Limits.MinResponseDataRate) =
                (null, null, null);
            kestrel.Listen(IPAddress.Loopback, 0, listener =>
            {
                listener.Protocols = protocols;
                if (https || tls is not null)
                {
                    listener.UseHttps(options =>
                    {
                        (options.ServerCertificate, options.HandshakeTimeout) =
                            (TestCertificates.Server, TimeSpan.FromMinutes(2));
                        tls?.Invoke(options);
                    });
                }
            });
        });
        var app = builder.Build();
        app.UseWebSockets().Run(handler);
        await app.StartAsync();
        return new(app);
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    /// <summary>The default lifetime would take over the test process's signals.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
