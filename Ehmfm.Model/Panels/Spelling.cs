using System.Text;

namespace Ehmfm;

/// <summary>Tells which names and levels differ only by letter case or spaces.</summary>
internal static class Spelling
{
    /// <summary>The same for all such spellings. A space between two digits counts, so that "1 2" is not "12".</summary>
    public static string Key(string text)
    {
        if (!Ascii.IsValid(text) && !text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') && !text.Contains('\uFFFE', StringComparison.Ordinal))
        {
            // An accent may be a character of its own, as macOS writes it.
            text = text.Normalize();
        }

        var key = new StringBuilder(text.Length);
        var spaced = false;
        foreach (var character in text)
        {
            if (char.IsWhiteSpace(character) || character is '\u200B' or '\uFEFF')
            {
                spaced = true;
                continue;
            }

            key.Append(spaced && char.IsAsciiDigit(character) && key.Length > 0 && char.IsAsciiDigit(key[^1]) ? " " : "").Append(char.ToUpperInvariant(character));
            spaced = false;
        }

        return key.ToString();
    }
}
