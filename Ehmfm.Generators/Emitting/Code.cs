using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ehmfm.Generators;

/// <summary>Builds C# source that is the same on every machine and in every locale. Every type is named from <c>global::</c>.</summary>
internal sealed class Code
{
    public const string Span = "global::System.Span<double>";
    public const string ReadOnlySpan = "global::System.ReadOnlySpan<double>";

    private readonly StringBuilder text = new();
    private int depth;

    public static string Identifier(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None ? "@" + name : name;

    public static string Type(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A string literal. It has no line break, so it can also stand in a comment.</summary>
    public static string Text(string value) => SymbolDisplay.FormatLiteral(value, quote: true);

    /// <summary>Any text, as code in a documentation comment.</summary>
    public static string Xml(string value) => $"<c>{SymbolDisplay.FormatLiteral(value, quote: false).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")}</c>";

    /// <summary>Adds lines at the present depth.</summary>
    public Code Line(string lines = "")
    {
        foreach (var line in lines.Replace("\r", "").Split('\n'))
        {
            text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
        }

        return this;
    }

    public Code Lines(IEnumerable<string> lines) => lines.Aggregate(this, (code, line) => code.Line(line));

    /// <summary>Adds items one level deeper, each on a line, with commas between them and the ending after the last.</summary>
    public Code List(IEnumerable<string> items, string ending)
    {
        var all = items.ToList();
        depth++;
        Lines(all.Select((item, index) => item + (index < all.Count - 1 ? "," : ending)));
        depth--;
        return this;
    }

    public Code Open(string header)
    {
        Line(header).Line("{");
        depth++;
        return this;
    }

    public Code Close()
    {
        depth--;
        return Line("}");
    }

    public override string ToString() => text.ToString();
}
