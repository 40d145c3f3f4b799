using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Ehmfm.Generators;

/// <summary>The levels of a bool, an enum or a string, with the reference first.</summary>
internal static class LevelParser
{
    private static readonly (string Sign, string Word)[] Signs =
        [("<=", " AtMost "), (">=", " AtLeast "), ("<", " Under "), (">", " Over "), ("+", " Plus ")];

    /// <summary>Null if they are not usable.</summary>
    public static List<Level>? Parse(Slot slot, ITypeSymbol type, List<AttributeData> settings, Problems problems)
    {
        var listed = settings.Find("Levels");
        var levels = listed is not null ? Listed(listed.Texts())
            : type.TypeKind == TypeKind.Enum ? Members(type)
            : [(false, new Level("false", "false", "False")), (true, new Level("true", "true", ""))];
        var place = listed?.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? slot.Symbol.Locations.FirstOrDefault();
        if (levels.Count < 2 || levels.Any(level => string.IsNullOrWhiteSpace(level.Level.Text)))
        {
            if (listed is not null)
            {
                problems.Add(Rules.ImpossibleSetting, place, "Levels", slot.Name, "two or more levels, none of them empty");
            }
            else
            {
                problems.Add(Rules.UnsupportedType, place, slot.Name, type.Name, "give the enum two or more members, with no empty [Level]");
            }

            return null;
        }

        if (levels.GroupBy(level => Spelling.Key(level.Level.Text), level => level.Level.Text).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            problems.Add(Rules.DuplicateTerm, place, $"The level {Code.Text(repeated.First())} of '{slot.Name}'", "keep one, as case and spaces do not tell levels apart");
            return null;
        }

        var reference = 0;
        if (settings.Find("Reference") is { } setting)
        {
            var given = setting.ConstructorArguments[0];
            reference = levels.FindIndex(level => type.Equals(given.Type, SymbolEqualityComparer.Default) && Equals(level.Value, setting.Value()));
            if (reference < 0)
            {
                var choices = levels.Select(level => type.TypeKind == TypeKind.Enum ? $"{type.Name}.{level.Level.Constant.Split('.').Last()}" : level.Level.Constant);
                problems.Add(Rules.NotALevel, setting, given.ToCSharpString(), slot.Name, string.Join(", ", choices));
            }
        }

        return [.. levels.Select((level, index) => (level.Level, IsOther: index != reference)).OrderBy(pair => pair.IsOther).Select(pair => pair.Level)];
    }

    /// <summary>A second name for one value is no level of its own.</summary>
    private static List<(object? Value, Level Level)> Members(ITypeSymbol type) =>
    [
        .. from field in type.GetMembers().OfType<IFieldSymbol>()
           where field.HasConstantValue
           group field by field.ConstantValue into same
           let first = same.First()
           let text = Attributes.Of(first).Find("Level") is { } written ? written.Value() as string ?? "" : first.Name
           select (same.Key, new Level(text, $"{Code.Type(type)}.{Code.Identifier(first.Name)}", Capital(first.Name))),
    ];

    /// <summary>Levels such as "a b" and "a-b" make the same word, and then all are numbered instead.</summary>
    private static List<(object? Value, Level Level)> Listed(List<string?> texts)
    {
        var words = texts.ConvertAll(text => Word(text ?? ""));
        var usable = !words.Contains("") && words.Distinct().Count() == words.Count;
        return [.. texts.Select((text, index) => ((object?)text, new Level(text ?? "", Code.Text(text ?? ""), usable ? words[index] : $"Level{Code.Number(index + 1)}")))];
    }

    /// <summary>"night shift" gives NightShift, "&lt;30" Under30, and "20-24" 20_24.</summary>
    private static string Word(string text)
    {
        var spoken = Signs.Aggregate(text, (result, sign) => result.Replace(sign.Sign, sign.Word));
        var joined = Regex.Replace(spoken, @"(?<=\d)[^\p{L}\d]+(?=\d)", "_");
        return string.Concat(Regex.Split(joined, @"[^\p{L}\d_]+").Where(word => word.Length > 0).Select(Capital));
    }

    private static string Capital(string word) => char.ToUpperInvariant(word[0]) + word.Substring(1);
}
