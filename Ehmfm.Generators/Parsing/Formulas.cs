using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ehmfm.Generators;

/// <summary>The source of computed properties.</summary>
internal static class Formulas
{
    /// <summary>On one line and without comments, for the model file. It tells a user of the tool what column to add.</summary>
    public static string Text(ISymbol member, CancellationToken cancellation)
    {
        var body = Declarations(member, cancellation).Select(Body).FirstOrDefault(node => node is not null);
        return body?.ReplaceTokens(body.DescendantTokens(), (token, _) => token.WithoutTrivia()).NormalizeWhitespace(indentation: "", eol: " ").ToFullString()
            ?? $"{member.ContainingType.Name}.{member.Name}";
    }

    /// <summary>Follows a computed property through the record's other members. One that is not read from tables would quietly count as 0.</summary>
    public static void CheckUses(Slot computed, List<Slot> slots, List<Slot> unread, Compilation compilation, Problems problems, CancellationToken cancellation)
    {
        if (unread.Count == 0)
        {
            return;
        }

        var owners = new HashSet<ISymbol>(slots.Select(slot => slot.Symbol.ContainingType), SymbolEqualityComparer.Default);
        var seen = new HashSet<ISymbol>([computed.Symbol], SymbolEqualityComparer.Default);
        for (var waiting = new Queue<ISymbol>(seen); waiting.Count > 0;)
        {
            foreach (var declaration in Declarations(waiting.Dequeue(), cancellation).Where(node => compilation.ContainsSyntaxTree(node.SyntaxTree)))
            {
                var semantics = compilation.GetSemanticModel(declaration.SyntaxTree);
                foreach (var name in declaration.DescendantNodes(node => node is not AttributeListSyntax).OfType<IdentifierNameSyntax>())
                {
                    var symbol = semantics.GetSymbolInfo(name, cancellation).Symbol;
                    var used = symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter
                        ? Slot.SetBy(parameter, slots)?.Symbol
                        : symbol;
                    if (unread.Find(slot => slot.Symbol.Equals(used, SymbolEqualityComparer.Default)) is { } slot)
                    {
                        problems.Add(Rules.UsesIgnored, computed.Symbol, computed.Name, slot.Name);
                    }
                    else if (used is IPropertySymbol or IFieldSymbol or IMethodSymbol && owners.Contains(used.ContainingType) && seen.Add(used))
                    {
                        waiting.Enqueue(used);
                    }
                }
            }
        }
    }

    private static IEnumerable<SyntaxNode> Declarations(ISymbol symbol, CancellationToken cancellation) =>
        ((symbol as IPropertySymbol)?.PartialImplementationPart ?? symbol).DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation));

    private static SyntaxNode? Body(SyntaxNode declaration) => declaration switch
    {
        PropertyDeclarationSyntax property => property.ExpressionBody?.Expression ?? property.Initializer?.Value
            ?? property.AccessorList?.Accessors.Where(accessor => accessor.IsKind(SyntaxKind.GetAccessorDeclaration))
                .Select(getter => (SyntaxNode?)getter.ExpressionBody?.Expression ?? getter.Body).FirstOrDefault(),
        VariableDeclaratorSyntax field => field.Initializer?.Value,
        _ => null,
    };
}
