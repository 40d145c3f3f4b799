namespace Ehmfm.Cli;

/// <summary>Where the tool writes.</summary>
/// <param name="Output">Results.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="Interactive">Whether a person is watching <paramref name="Error"/> on a terminal.</param>
internal sealed record Streams(TextWriter Output, TextWriter Error, bool Interactive)
{
    /// <summary>Text from a user's file must not steer the terminal or break a message over lines.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => Steers(character) ? '?' : character));

    /// <summary>Control characters, and those that reverse the direction of the text after them.</summary>
    public static bool Steers(char character) => char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    public void Tell(string message) => Error.WriteLine(Printable(message));

    public void Print(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Output.WriteLine(Printable(line));
        }
    }

    public void Warn(IEnumerable<string> warnings)
    {
        Output.Flush();
        foreach (var warning in warnings)
        {
            Tell($"warning: {warning}");
        }
    }
}
