using Ehmfm.Data;

namespace Ehmfm.Tests;

/// <summary>Reads small tables with the columns id, t, x and y.</summary>
internal static class Texts
{
    public static PanelColumns Plain { get; } = new() { Id = "id", Features = ["y"] };

    public static Panel Read(string text, PanelColumns? columns = null, ReadOptions? options = null) =>
        PanelReader.Read(new StringReader(text), "table", columns ?? Plain, options ?? new ReadOptions());

    /// <summary>A table of one subject, with the cells of column y given as "a|b|c".</summary>
    public static string Column(string cells, char separator = ',') => $"id{separator}y\n" + string.Concat(cells.Split('|').Select(cell => $"a{separator}\"{cell}\"\n"));

    public static void Refused(Func<object> read, params string[] words)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static void Warned(Panel panel, params string[] words) =>
        Assert.Contains(panel.Warnings, warning => words.All(word => warning.Contains(word, StringComparison.Ordinal)));
}
