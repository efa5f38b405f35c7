using System.Text;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.App.Tui.Viewer.Formats;

namespace Workbench.App.Tests.Tui.Viewer;

public class LargeBodyTests
{
    private const int Items = 100_000;

    private static readonly string Json =
        $$"""{"items":[{{string.Join(',', Enumerable.Range(0, Items).Select(Item))}}],"last":true}""";

    [Fact]
    public void Any_line_of_a_large_body_is_found_through_the_index()
    {
        using var document = Bodies.Open(Json);

        Assert.Equal((Items * 4) + 5, document.Count);
        Assert.Equal("      \"id\": 77777,", document[(77_777 * 4) + 3].Text);
        Assert.Equal("  \"last\": true", document[document.Count - 2].Text);
    }

    [Fact]
    public void A_search_waits_for_the_index_and_goes_both_ways()
    {
        using var document = Bodies.Open(Bodies.Capture(Encoding.UTF8.GetBytes(Json)), "application/json");

        Assert.Equal((Items * 4) + 3, document.Find("LAST", 0, forward: true, default));
        Assert.Equal((5 * 4) + 3, document.Find("\"id\": 5,", document.Count - 1, forward: false, default));
        Assert.Null(document.Find("items", 2, forward: true, default));
    }

    [Fact]
    public void A_match_is_found_across_the_pieces_of_a_long_line()
    {
        using var document = Bodies.Open(new string('a', LineFormat.LongestLine - 3) + "needle", "text/plain");

        Assert.Equal(0, document.Find("needle", 0, forward: true, default));
    }

    [Fact]
    public void A_fold_passes_over_any_number_of_lines_in_both_directions()
    {
        using var document = Bodies.Open(Json);
        var folds = new Folds(document);

        folds.ToggleAll();

        Assert.Equal(document.Count - 2, folds.After(1));
        Assert.Equal(1, folds.Before(document.Count - 2));
        Assert.Equal(1, folds.Shown(200_003));
        folds.Reveal(200_003);
        Assert.Equal(200_003, folds.Shown(200_003));
        Assert.Equal(6, folds.After(2));
    }

    [Fact]
    public void Indexing_allocates_a_small_share_of_the_size_of_the_body()
    {
        using var body = Bodies.Capture(Encoding.UTF8.GetBytes(Json));
        using var source = new Utf8Source(body, Encoding.UTF8);
        var index = new LineIndex(source, new JsonFormat());

        var before = GC.GetAllocatedBytesForCurrentThread();
        index.Extend(int.MaxValue);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, body.Length / 5);
    }

    [Fact]
    public void Nesting_of_any_depth_takes_no_more_room_than_the_deepest_indent()
    {
        using var document = Bodies.Open(new string('[', 50_000) + new string(']', 50_000));

        Assert.Equal((2 * LineFormat.DeepestIndent) + 2, document.ReadAll().Max(line => line.Text.Length));
    }

    [Theory]
    [InlineData("needle")]
    [InlineData("6e 65 65 64")]
    public void Hex_is_searched_by_bytes_and_not_by_rows(string text)
    {
        using var body = Bodies.Capture([.. new byte[(16 * 5000) + 14], .. "needle"u8, .. new byte[100_000]]);
        using var document = new HexDocument(body);

        Assert.Equal(5000, document.Find(text, 0, forward: true, default));
        Assert.Equal(5000, document.Find(text, document.Count - 1, forward: false, default));
    }

    private static string Item(int id) => $$"""{"id":{{id}},"x":"y"}""";
}
