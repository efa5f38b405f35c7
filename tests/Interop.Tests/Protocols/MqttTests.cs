using Workbench.Interop.Tests.Protocols.Servers;

namespace Workbench.Interop.Tests.Protocols;

public sealed class MqttTests(Mosquitto server) : IClassFixture<Mosquitto>
{
    [SkippableTheory]
    [InlineData(0, "-u alice:secret -d hello {mqtt}/news")]
    [InlineData(3, "{mqtt}/")]
    [InlineData(8, "-u alice:wrong -d hello {mqtt}/news")]
    [InlineData(63, "--max-filesize 2 {mqtt}/a/b")]
    public async Task The_exit_code_is_curls(int exitCode, string command) =>
        Assert.Empty(await server.AgreeAsync(exitCode, command));

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_one_client_publishes_the_other_prints(bool curlSubscribes)
    {
        var (url, curl) = (await server.ExpandAsync("{mqtt}/a/"), Daemon.Require("curl", "curl"));
        using var subscriber = curlSubscribes
            ? curl.Start("-sN", url + "%23")
            : Executable.Workbench.Start("curl", "-s", url + "%23");
        try
        {
            // The retained message shows that the subscription is in place.
            Assert.Equal("\0\u0003a/bkept", await ReadAsync(9));
            string[] publish = ["-d", "fresh", url + "c"];
            var outcome = await (curlSubscribes ? Executable.Workbench.RunAsync(["curl", .. publish]) : curl.RunAsync(publish));

            Assert.Equal(0, outcome.ExitCode);
            Assert.Equal("\0\u0003a/cfresh", await ReadAsync(10));
        }
        finally
        {
            subscriber.Kill();
        }

        async Task<string> ReadAsync(int count)
        {
            var text = new char[count];
            await subscriber.StandardOutput.ReadBlockAsync(text).AsTask().WaitAsync(TimeSpan.FromMinutes(1));
            return new(text);
        }
    }
}
