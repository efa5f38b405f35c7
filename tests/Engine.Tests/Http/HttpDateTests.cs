using Workbench.Engine.Http;

namespace Workbench.Engine.Tests.Http;

public class HttpDateTests
{
    [Theory]
    [InlineData("Sun, 06 Nov 1994 08:49:37 GMT")]
    [InlineData("Sunday, 06-Nov-94 08:49:37 GMT")]
    [InlineData("Sun Nov  6 08:49:37 1994")]
    [InlineData("19941106 08:49:37")]
    [InlineData("1994 Nov 6 03:49:37 EST")]
    [InlineData("06 Nov 1994 10:19:37 +0130")]
    public void Every_common_form_gives_the_same_time(string text) =>
        Assert.Equal(new DateTimeOffset(1994, 11, 6, 8, 49, 37, default), HttpDate.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("120")]
    [InlineData("yesterday")]
    [InlineData("06 Nov 1994 25:00:00")]
    [InlineData("06 Nov 99999999999")]
    public void Other_text_is_no_date(string text) => Assert.Null(HttpDate.Parse(text));
}
