namespace Workbench.Benchmarks;

/// <summary>nginx on loopback with the files that the rows fetch, and a scratch folder.</summary>
internal sealed class Site(TempFolder folder, string uploads, Daemon nginx, int port, int tlsPort) : IDisposable
{
    public const long Gibibyte = 1L << 30;

    public TempFolder Folder { get; } = folder;
    public string Http => $"http://127.0.0.1:{port}";
    public string Https => $"https://127.0.0.1:{tlsPort}";

    /// <summary>The system's roots with the test root last.</summary>
    public string Bundle => Folder.PathOf("bundle.pem");

    public static async Task<Site> StartAsync()
    {
        var folder = new TempFolder();
        Daemon.Share(folder);
        var (port, tlsPort) = (Daemon.FreePort(), Daemon.FreePort());
        var (ca, certificate, key) = TestCertificates.WriteTo(folder);
        folder.Write("bundle.pem", File.ReadAllText("/etc/ssl/certs/ca-certificates.crt") + File.ReadAllText(ca));
        folder.Write("small", new string('x', 1000));
        foreach (var (name, size) in new[] { ("1g", Gibibyte), ("200m", 200_000_000), ("20m", 20_000_000) })
        {
            using var sparse = File.Create(folder.PathOf(name));
            sparse.SetLength(size);
        }

        folder.Write("20m.json",
            $"[{string.Join(',', Enumerable.Range(0, 500_000).Select(id => $$"""{"id":{{id}},"name":"item","on":true}"""))}]");

        // In memory, so that the upload's row measures the client and not the disk.
        var uploads = Directory.CreateDirectory($"/dev/shm/{Path.GetFileName(folder.Path)}").FullName;
        var configuration = folder.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; events { }
            http {
              access_log off; sendfile on; keepalive_requests 1000000; client_max_body_size 0; client_body_buffer_size 1m;
              client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
              types { application/json json; }
              server {
                listen 127.0.0.1:{{port}}; listen 127.0.0.1:{{tlsPort}} ssl http2; root {{folder.Path}};
                ssl_protocols TLSv1.3; ssl_certificate {{certificate}}; ssl_certificate_key {{key}};
                location = /sink { dav_methods PUT; root {{uploads}}; client_body_temp_path {{uploads}}; }
              }
            }
            """);
        var nginx = await Daemon.StartAsync(
            Executable.Find("nginx")!, tlsPort, "-p", folder.Path, "-e", "stderr", "-c", configuration);
        return new(folder, uploads, nginx, port, tlsPort);
    }

    /// <summary>The executable with a store of its own.</summary>
    public Executable WorkbenchIn(string home) =>
        Executable.Workbench with { Home = Directory.CreateDirectory(Folder.PathOf(home)).FullName };

    /// <summary>A file to import, of that many requests for one path.</summary>
    public string RequestFile(int count, string path = "small") =>
        Folder.Write($"{count}-{path}.http",
            string.Concat(Enumerable.Range(1, count).Select(id => $"### Item {id}\nGET {Http}/{path}?{id}\n\n")));

    /// <summary>A store that holds the collection "Bench".</summary>
    public async Task<Executable> StoreAsync(string home, int requests, string path = "small")
    {
        var workbench = WorkbenchIn(home);
        await new Command(workbench, "import", RequestFile(requests, path), "--collection", "Bench").CheckAsync();
        return workbench;
    }

    public void Dispose()
    {
        nginx.Dispose();
        Directory.Delete(uploads, recursive: true);
        Folder.Dispose();
    }
}
