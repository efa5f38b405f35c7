namespace Workbench.Benchmarks;

/// <summary>`workbench curl` beside curl, with the same arguments.</summary>
internal sealed class TransferRows(Site site, Report report)
{
    public async Task RunAsync()
    {
        string[] tls = ["--cacert", site.Bundle];
        await RowAsync(new("one GET", 1.0), 30, 1000, $"{site.Http}/small");
        await RowAsync(new("one HTTPS GET with a full CA bundle", 0.9), 10, 1000, [$"{site.Https}/small", .. tls]);
        await RowAsync(new("10,000 keep-alive GETs", 0.8), 1, 1000, $"{site.Http}/small?[1-10000]");
        await RowAsync(new("1 GiB download", 0.9, 50), 1, Site.Gibibyte, $"{site.Http}/1g");
        await RowAsync(new("1 GiB download over TLS", 1.0, 50), 1, Site.Gibibyte, [$"{site.Https}/1g", "--http1.1", .. tls]);
        await RowAsync(new("1 GiB upload", 1.0), 1, Site.Gibibyte, $"{site.Http}/sink", "-T", site.Folder.PathOf("1g"));
        await RowAsync(new("1 GiB over HTTP/2", 1.0), 1, Site.Gibibyte, [$"{site.Https}/1g", "--http2", .. tls]);
        await RowAsync(new("1,000 GETs with -Z", 1.0), 3, 1000, "-Z", $"{site.Http}/small?[1-1000]");
    }

    private Task RowAsync(Target target, int runs, long bytes, params string[] options)
    {
        var size = options.Contains("-T") ? "%{size_upload}" : "%{size_download}";
        string[] arguments = ["-sSf", "--no-progress-meter", "-o", "/dev/null", "-w", size, .. options];
        return report.CompareAsync(
            target,
            new(Executable.Workbench, ["curl", .. arguments]) { Expected = $"{bytes}" },
            new(Executable.Find("curl")!, arguments) { Expected = $"{bytes}" },
            runs);
    }
}
