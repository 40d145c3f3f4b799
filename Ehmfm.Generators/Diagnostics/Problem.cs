using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Ehmfm.Generators;

/// <summary>A diagnostic that holds on to no syntax tree, so that it can be cached.</summary>
internal sealed record Problem(DiagnosticDescriptor Rule, string Path, TextSpan Span, LinePositionSpan Lines, Sequence<string> Arguments)
{
    public Diagnostic ToDiagnostic() => Diagnostic.Create(Rule, Location.Create(Path, Span, Lines), [.. Arguments]);
}

/// <summary>Collects one record's problems.</summary>
/// <param name="record">Where to report what has no source, such as a member inherited from another assembly.</param>
internal sealed class Problems(Location record)
{
    private readonly List<Problem> found = [];

    public Sequence<Problem> All => new(found.Distinct());

    public void Add(DiagnosticDescriptor rule, ISymbol symbol, params string[] arguments) => Add(rule, symbol.Locations.FirstOrDefault(), arguments);

    public void Add(DiagnosticDescriptor rule, AttributeData attribute, params string[] arguments) =>
        Add(rule, attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation(), arguments);

    public void Add(DiagnosticDescriptor rule, Location? location, params string[] arguments)
    {
        var place = location is { IsInSource: true } ? location : record;
        found.Add(new Problem(rule, place.SourceTree!.FilePath, place.SourceSpan, place.GetLineSpan().Span, new(arguments)));
    }
}
