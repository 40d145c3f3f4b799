using FsCheck;
using FsCheck.Fluent;
using static System.FormattableString;

namespace Ehmfm.Generators.Tests;

/// <summary>A member of a random record: its source, and what its terms should be. A value of it is a small whole number.</summary>
public sealed record RandomMember(string Type, bool Nullable, int Levels, int Reference, bool Log, double Center, double Scale, int Degree, string Renamed, bool Computed)
{
    public static Gen<RandomMember> Generator { get; } =
        from type in Gen.Elements("double", "double", "float", "int", "decimal", "bool", "enum", "string")
        from nullable in Gen.Elements(false, true)
        from levels in type == "bool" ? Gen.Constant(2) : type is "enum" or "string" ? Gen.Choose(2, 4) : Gen.Constant(0)
        from reference in Gen.Choose(0, Math.Max(0, levels - 1))
        from log in Gen.Elements(false, false, levels == 0)
        from center in Gen.Elements(0, 0, 2.5, -0.1)
        from scale in Gen.Elements(1, 1, 3, 0.7)
        from degree in Gen.Elements(1, 1, 2, 4)
        from renamed in Gen.Elements("", "", "a \"b\" \\ [c]:")
        from computed in Gen.Elements(false, false, false, true)
        select new RandomMember(type, nullable, levels, reference, log, center, scale, degree, renamed, computed);

    internal string Name { get; init; } = "";

    internal string Column => Renamed + Name;

    /// <summary>A computed member is the next level of its input, or its number plus 1.</summary>
    internal string Stored => Computed ? $"{Name}Input" : Name;

    internal string Enum => Type == "enum" ? $"enum {Name}Kind {{ {string.Join(", ", Enumerable.Range(0, Levels).Select(level => $"L{level} = {50 - (7 * level)}"))} }}" : "";

    internal string Parameter => Computed ? $"[Input] int {Stored}" : $"{Attributes} {Declared} {Name}";

    internal string Property => !Computed ? "" : $"{Attributes} public {Declared} {Name} => "
        + (Levels == 0 ? $"{Stored} + 1;" : $"(({Stored} + 1) % {Levels}) switch {{ {string.Concat(Enumerable.Range(1, Levels - 1).Select(level => $"{level} => {Constant(level)}, "))}_ => {Constant(0)} }};");

    /// <summary>The reference first.</summary>
    internal IEnumerable<int> Order => Enumerable.Range(0, Levels).OrderBy(level => level != Reference);

    private string Declared => (Type == "enum" ? $"{Name}Kind" : Type) + (Nullable ? "?" : "");

    private string Attributes => $"[Column({System.Text.Json.JsonSerializer.Serialize(Column)})]"
        + (Levels > 0 ? $"[Reference({Constant(Reference)})]" : Invariant($"{(Log ? "[Log]" : "")}[Center({Center}), Scale({Scale}), Polynomial({Degree})]"))
        + (Type == "string" ? $"[Levels({string.Join(", ", Enumerable.Range(0, Levels).Select(Constant))})]" : "");

    internal int Draw(Random random) => Levels == 0 ? random.Next(1, 6) : random.Next(Levels);

    internal string Argument(int stored) => Computed || Levels == 0 ? $"{stored}" : Constant(stored);

    internal int Value(int stored) => !Computed ? stored : Levels == 0 ? stored + 1 : (stored + 1) % Levels;

    internal string Text(int level) => Type switch { "bool" => level == 1 ? "true" : "false", "enum" => $"L{level}", _ => $"<level {level}>" };

    /// <summary>Each of its terms, as the model file writes it and as a plain formula.</summary>
    internal IEnumerable<(object Json, Func<int, double> Of)> Parts(bool inInteraction) => Levels > 0
        ? Order.Skip(1).Select(level => ((object)new { column = Column, level = Text(level) }, (Func<int, double>)(value => value == level ? 1 : 0)))
        : Enumerable.Range(1, inInteraction ? 1 : Degree).Select(power => (
            (object)new { column = Column, log = Log, center = Center, scale = Scale, power },
            (Func<int, double>)(value => Math.Pow(((Log ? Math.Log(value) : value) - Center) / Scale, power))));

    private string Constant(int level) => Type switch { "bool" => Text(level), "enum" => $"{Name}Kind.L{level}", _ => $"\"{Text(level)}\"" };
}
