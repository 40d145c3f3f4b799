using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Ehmfm.Generators;

/// <summary>Flags constants that the library would refuse at run time, such as <c>states: 0</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ConstantArgumentAnalyzer : DiagnosticAnalyzer
{
    private static readonly Limit Numbered = new(1, 30, "from 1 to 30, since states are numbered from 1");
    private static readonly Limit Positive = new(1, int.MaxValue, "at least 1");
    private static readonly Limit NotNegative = new(0, double.MaxValue, "a finite number, 0 or more");

    /// <summary>The public API gives one name one meaning, as a parameter and as a property.</summary>
    private static readonly Dictionary<string, Limit> Limits = new(StringComparer.OrdinalIgnoreCase)
    {
        ["states"] = new(1, 30, "from 1 to 30"),
        ["factors"] = new(0, 100, "from 0 to 100"),
        ["state"] = Numbered,
        ["from"] = Numbered,
        ["to"] = Numbered,
        ["factor"] = new(1, int.MaxValue, "at least 1, since factors are numbered from 1"),
        ["gap"] = NotNegative,
        ["threads"] = Positive,
        ["starts"] = new(1, 100_000, "from 1 to 100,000"),
        ["maxIterations"] = Positive,
        ["tolerance"] = NotNegative,
        ["parameterTolerance"] = NotNegative,
        ["subjects"] = Positive,
        ["missingShare"] = new(0, 1, "from 0 to 1"),
    };

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.ImpossibleArgument];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Analyze, OperationKind.Argument, OperationKind.SimpleAssignment);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        var (name, owner, value) = context.Operation switch
        {
            IArgumentOperation { ArgumentKind: ArgumentKind.Explicit, Parameter: { } parameter } argument => (parameter.Name, parameter.ContainingSymbol, argument.Value),
            ISimpleAssignmentOperation { Target: IPropertyReferenceOperation target } assignment => (target.Property.Name, target.Property, assignment.Value),
            _ => ("", null!, null!),
        };
        if (!Limits.TryGetValue(name, out var limit) || !IsChecked(owner, name))
        {
            return;
        }

        foreach (var (syntax, number) in Constants(value).Where(constant => !(constant.Number >= limit.Least && constant.Number <= limit.Most)))
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.ImpossibleArgument, syntax.GetLocation(), name, limit.Wording, Code.Number(number)));
        }
    }

    /// <summary>The library's positional records, which have parameters in capitals, are results. They check nothing.</summary>
    private static bool IsChecked(ISymbol owner, string name) => owner.ContainingAssembly?.Name == "Ehmfm.Model"
        ? owner.DeclaredAccessibility == Accessibility.Public && owner.ContainingType.DeclaredAccessibility == Accessibility.Public
            && !(char.IsUpper(name[0]) && owner.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters).Any(parameter => parameter.Name == name))
        : owner.Name is "ContinuousTime" or "DiscreteTime" && Attributes.IsCovariateRecord(owner.ContainingType);

    /// <summary>A constant, also where it is converted to a nullable type or is one end of a range.</summary>
    private static IEnumerable<(SyntaxNode Syntax, double Number)> Constants(IOperation value) => value switch
    {
        { ConstantValue: { HasValue: true, Value: int or double or float or long } } => [(value.Syntax, Convert.ToDouble(value.ConstantValue.Value, CultureInfo.InvariantCulture))],
        IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion => Constants(conversion.Operand),
        ITupleOperation range => range.Elements.SelectMany(Constants),
        _ => [],
    };

    private sealed record Limit(double Least, double Most, string Wording);
}
