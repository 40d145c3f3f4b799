using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ehmfm.Generators;

/// <summary>From a type's symbol to its model. A member with a problem is left out, so that the record's uses still compile.</summary>
internal static class RecordParser
{
    public static (CovariateRecord? Record, Sequence<Problem> Problems) Parse(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var type = (INamedTypeSymbol)context.TargetSymbol;
        var problems = new Problems(((TypeDeclarationSyntax)context.TargetNode).Identifier.GetLocation());

        // The compiler refuses the attribute on a second part of the type, and two outputs would hide that error among others.
        var first = Attributes.Of(type).Find("Covariates")?.ApplicationSyntaxReference;
        if (first?.SyntaxTree != context.TargetNode.SyntaxTree || !context.TargetNode.Span.Contains(first.Span)
            || DeclarationParser.Parse(type, problems, cancellation) is not { } declaration)
        {
            return (null, problems.All);
        }

        var compilation = context.SemanticModel.Compilation;
        var slots = Slot.AllOf(type, compilation);
        var construction = Construction.Choose(type, slots, problems);
        var members = new List<(Slot Slot, Member Member)>();
        foreach (var slot in slots.Where(slot => slot.IsOffered))
        {
            if (MemberParser.Parse(slot, construction.Sets(slot) ? null : Formulas.Text(slot.Symbol, cancellation), problems) is { } member)
            {
                members.Add((slot, member));
            }
        }

        var unread = slots.Where(slot => slot.IsIgnored ? construction.Sets(slot) : !slot.IsOffered && construction.Takes(slot)).ToList();
        foreach (var (slot, _) in members.Where(pair => pair.Member.Formula is not null))
        {
            Formulas.CheckUses(slot, slots, unread, compilation, problems, cancellation);
        }

        var terms = new TermPlanner(type, members, slots, problems).Plan();
        var ordered = terms.SelectMany(term => term.Parts).Select(part => part.Member)
            .Union(members.Select(pair => pair.Member).Where(member => member.Formula is null));
        var stored = members.Where(pair => pair.Member.Formula is null).ToDictionary(pair => pair.Slot, pair => pair.Member);
        return (new CovariateRecord(declaration, new(ordered), new(terms), construction.Arguments(stored), construction.Initializers(stored)), problems.All);
    }
}
