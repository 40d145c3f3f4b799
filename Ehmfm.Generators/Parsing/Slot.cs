using Microsoft.CodeAnalysis;

namespace Ehmfm.Generators;

/// <summary>A readable property or field of a record, with the attributes on it, on its backing field and on the parameters that set it.</summary>
internal sealed class Slot(ISymbol symbol, bool canSet)
{
    public ISymbol Symbol { get; } = symbol;

    public string Name => Symbol.Name;

    public ITypeSymbol Type => Symbol is IPropertySymbol property ? property.Type : ((IFieldSymbol)Symbol).Type;

    /// <summary>Whether an object initializer inside the record can set it.</summary>
    public bool CanSet { get; } = canSet;

    public bool IsRequired => Symbol is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public List<AttributeData> Settings { get; } = [];

    public bool IsIgnored => Settings.Find("Ignore") is not null;

    /// <summary>Whether it is meant as a covariate, unless it says that it is ignored.</summary>
    public bool IsOffered => Symbol.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal || Settings.Count > 0;

    /// <summary>The type and its bases, the furthest base first.</summary>
    public static List<INamedTypeSymbol> Lineage(INamedTypeSymbol type) => type.BaseType is null ? [] : [.. Lineage(type.BaseType), type];

    /// <summary>In order of declaration. A member that overrides or hides another takes its place.</summary>
    public static List<Slot> AllOf(INamedTypeSymbol type, Compilation compilation)
    {
        bool Reaches(ISymbol? symbol) => symbol is not null && compilation.IsSymbolAccessibleWithin(symbol, type);

        var lineage = Lineage(type);
        var members = lineage.SelectMany(ancestor => ancestor.GetMembers()).Where(symbol => !symbol.IsStatic).ToList();
        var slots = members
            .Where(symbol => symbol.CanBeReferencedByName && (symbol is IPropertySymbol property ? Reaches(property.GetMethod) : symbol is IFieldSymbol && Reaches(symbol)))
            .GroupBy(symbol => symbol.Name, (_, same) => same.Last())
            .Select(symbol => new Slot(symbol, symbol is IPropertySymbol property ? Reaches(property.SetMethod) : !((IFieldSymbol)symbol).IsReadOnly))
            .ToList();
        foreach (var symbol in members.Where(symbol => symbol is IPropertySymbol or IFieldSymbol))
        {
            var name = ((symbol as IFieldSymbol)?.AssociatedSymbol ?? symbol).Name;
            slots.Find(slot => slot.Name == name)?.Settings.AddRange(Attributes.Of(symbol));
        }

        foreach (var parameter in lineage.SelectMany(ancestor => ancestor.InstanceConstructors).SelectMany(constructor => constructor.Parameters))
        {
            SetBy(parameter, slots)?.Settings.AddRange(Attributes.Of(parameter));
        }

        return slots;
    }

    /// <summary>The member of a parameter's type and name. The case of the name may differ, and a public member goes before a private one.</summary>
    public static Slot? SetBy(IParameterSymbol parameter, List<Slot> slots) => slots
        .Where(slot => slot.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) && slot.Type.Equals(parameter.Type, SymbolEqualityComparer.Default))
        .OrderBy(slot => (slot.Symbol.DeclaredAccessibility == Accessibility.Private, slot.Name != parameter.Name))
        .FirstOrDefault();
}
