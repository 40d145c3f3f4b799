using Microsoft.CodeAnalysis;

namespace Ehmfm.Generators;

/// <summary>How the binder makes a record: the constructor that takes the most members, and then an initializer for the rest.</summary>
internal sealed class Construction(IMethodSymbol? constructor, List<Slot> slots, bool isCallable)
{
    public static Construction Choose(INamedTypeSymbol type, List<Slot> slots, Problems problems)
    {
        IParameterSymbol? Obstacle(IMethodSymbol candidate) => candidate.Parameters.FirstOrDefault(parameter =>
            parameter.RefKind is not (RefKind.None or RefKind.In) || (!parameter.IsOptional && Slot.SetBy(parameter, slots) is null));

        // A struct always has an empty constructor, which would leave its get-only properties at zero.
        var written = type.InstanceConstructors.Where(candidate => !candidate.IsImplicitlyDeclared && !IsCopy(candidate)).ToList();
        var chosen = (written.Count > 0 ? written : [.. type.InstanceConstructors.Where(candidate => !IsCopy(candidate))])
            .OrderBy(candidate => Obstacle(candidate) is not null)
            .ThenByDescending(candidate => candidate.Parameters.Count(parameter => Slot.SetBy(parameter, slots) is not null))
            .FirstOrDefault();
        var obstacle = chosen is null ? null : Obstacle(chosen);
        if (obstacle is not null)
        {
            problems.Add(Rules.NoConstructor, obstacle, type.Name, obstacle.Name);
        }

        return new Construction(chosen, slots, obstacle is null);
    }

    public bool Takes(Slot slot) => constructor?.Parameters.Any(parameter => Slot.SetBy(parameter, slots) == slot) == true;

    /// <summary>Whether a member gets its value from outside. Any other is computed.</summary>
    public bool Sets(Slot slot) => slot.CanSet || Takes(slot);

    /// <summary>Null if no constructor can be called.</summary>
    public Sequence<Setting>? Arguments(Dictionary<Slot, Member> stored) => !isCallable ? null : new(
        from parameter in constructor?.Parameters ?? []
        let member = Slot.SetBy(parameter, slots) is { } slot && stored.TryGetValue(slot, out var found) ? found : null
        where member is not null || !parameter.IsOptional
        select new Setting(parameter.Name, member, Placeholder(parameter.Type)));

    public Sequence<Setting> Initializers(Dictionary<Slot, Member> stored) => new(
        from slot in slots
        let member = stored.TryGetValue(slot, out var found) ? found : null
        where slot.IsRequired || (member is not null && !Takes(slot))
        select new Setting(slot.Name, member, Placeholder(slot.Type)));

    private static bool IsCopy(IMethodSymbol constructor) =>
        constructor.Parameters.Length == 1 && constructor.Parameters[0].Type.Equals(constructor.ContainingType, SymbolEqualityComparer.Default);

    private static string Placeholder(ITypeSymbol type) =>
        type is { SpecialType: SpecialType.System_String, NullableAnnotation: not NullableAnnotation.Annotated } ? "\"\"" : "default!";
}
