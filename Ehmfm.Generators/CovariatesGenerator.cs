using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Ehmfm.Generators;

/// <summary>Writes the code of each type with <c>[Covariates]</c>, in three steps: parse, an equatable model, emit.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class CovariatesGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var parsed = context.SyntaxProvider
            .ForAttributeWithMetadataName("Ehmfm.CovariatesAttribute", static (node, _) => node is TypeDeclarationSyntax, RecordParser.Parse)
            .WithTrackingName("Parse");

        // Apart, so that a problem which only moves to another line does not have the code written again.
        var records = parsed.Select(static (result, _) => result.Record).WithTrackingName("Record");
        var problems = parsed.SelectMany(static (result, _) => result.Problems).WithTrackingName("Problems");
        context.RegisterSourceOutput(problems, static (output, problem) => output.ReportDiagnostic(problem.ToDiagnostic()));
        context.RegisterSourceOutput(records, static (output, record) =>
        {
            if (record is not null)
            {
                output.AddSource(RecordEmitter.FileName(record.Declaration), RecordEmitter.Emit(record));
            }
        });
    }
}
