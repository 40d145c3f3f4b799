using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ehmfm.Generators;

/// <summary>Checks that generated code can join a type, and says how it must be declared to.</summary>
internal static class DeclarationParser
{
    private static readonly string[] GeneratedNames =
        ["ContinuousTime", "DiscreteTime", "Specify", "LoadModel", "BindModel", "Coefficients", "DesignMatrix", "TransitionLogits", "TransitionIntensities"];

    public static Declaration? Parse(INamedTypeSymbol type, Problems problems, CancellationToken cancellation)
    {
        List<INamedTypeSymbol> nesting = [];
        for (var outer = type; outer is not null; outer = outer.ContainingType)
        {
            nesting.Insert(0, outer);
        }

        foreach (var part in nesting)
        {
            var syntax = part.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation)).OfType<TypeDeclarationSyntax>();
            if (Obstacle(part, isRecord: part.Equals(type, SymbolEqualityComparer.Default)) is var (what, remedy))
            {
                problems.Add(Rules.UnsupportedDeclaration, part, part.Name, what, remedy);
            }
            else if (syntax.FirstOrDefault(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword)) is { } whole)
            {
                problems.Add(Rules.NotPartial, whole.Identifier.GetLocation(), part.Name, type.Name);
            }
        }

        // A base record's own generated members are hidden on purpose.
        var lineage = Slot.Lineage(type);
        var inherited = lineage.Where(ancestor => ancestor.Equals(type, SymbolEqualityComparer.Default) || !Attributes.IsCovariateRecord(ancestor));
        foreach (var symbol in inherited.SelectMany(ancestor => ancestor.GetMembers()).Append(type).Where(symbol => GeneratedNames.Contains(symbol.Name)))
        {
            problems.Add(Rules.ReservedName, symbol, symbol.Name);
        }

        return problems.All.Count > 0 ? null : new Declaration(
            type.Name,
            Code.Type(type),
            type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
            new(nesting.Select(part => $"partial {Keyword(part)} {Code.Identifier(part.Name)}")),
            type.IsReferenceType,
            lineage.Count(Attributes.IsCovariateRecord) > 1);
    }

    private static (string What, string Remedy)? Obstacle(INamedTypeSymbol type, bool isRecord) => type switch
    {
        { Arity: > 0 } => ("generic", isRecord ? "remove its type parameters" : "move the record out of it"),
        { IsFileLocal: true } => ("file-local", "replace 'file' with 'internal'"),
        { IsStatic: true } when isRecord => ("static", "remove 'static'"),
        { IsAbstract: true } when isRecord => ("abstract", "move the attribute to a type that derives from it"),
        { IsRefLikeType: true } when isRecord => ("a ref struct", "remove 'ref'"),
        _ => null,
    };

    private static string Keyword(INamedTypeSymbol type) => (type.IsRecord, type.TypeKind) switch
    {
        (true, TypeKind.Struct) => "record struct",
        (true, _) => "record",
        (_, TypeKind.Struct) => "struct",
        (_, TypeKind.Interface) => "interface",
        _ => "class",
    };
}
