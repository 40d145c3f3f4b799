using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Ehmfm.Generators.Tests;

/// <summary>A user's project, compiled in memory with nullable analysis, documentation checks and every warning on.</summary>
internal sealed class Project
{
    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly string[] Framework = ["System.Private.CoreLib", "System.Runtime", "System.Runtime.Intrinsics", "System.Collections.Immutable", "System.Memory"];

    private static readonly MetadataReference[] References =
    [
        .. Framework.Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"))
            .Append(typeof(Panel).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly ImmutableArray<Diagnostic> reported;

    public Project(params string[] sources)
        : this(Compile(sources), CSharpGeneratorDriver.Create(
            [new CovariatesGenerator().AsSourceGenerator()], parseOptions: Parsing, driverOptions: new(default, trackIncrementalGeneratorSteps: true)))
    {
    }

    private Project(Compilation input, GeneratorDriver driver)
    {
        Input = input;
        Driver = driver.RunGeneratorsAndUpdateCompilation(input, out var output, out reported);
        Output = output;
    }

    public GeneratorRunResult Run => Driver.GetRunResult().Results.Single();

    public string Generated => Assert.Single(Run.GeneratedSources).SourceText.ToString();

    /// <summary>The generator's, the compiler's and the analyzer's.</summary>
    public List<Diagnostic> Diagnostics =>
        [.. reported.Concat(Output.WithAnalyzers([new ConstantArgumentAnalyzer()]).GetAllDiagnosticsAsync().GetAwaiter().GetResult()).Where(Matters)];

    private Compilation Input { get; }

    private Compilation Output { get; }

    private GeneratorDriver Driver { get; }

    /// <summary>Without the generator.</summary>
    public static CSharpCompilation Compile(params string[] sources) => CSharpCompilation.Create(
        "Users",
        sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, Parsing, $"File{index}.cs")),
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));

    /// <summary>Any warning or error, except that the tests' own records lack documentation.</summary>
    public static bool Matters(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning
        && !(diagnostic.Id == "CS1591" && diagnostic.Location.SourceTree!.FilePath == "File0.cs");

    /// <summary>The next compilation, in which one file has changed.</summary>
    public Project Edit(int file, string source)
    {
        var old = Input.SyntaxTrees.ElementAt(file);
        return new Project(Input.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(source, Parsing, old.FilePath)), Driver);
    }

    public string Describe(Diagnostic diagnostic)
    {
        var place = diagnostic.Location.GetLineSpan();
        var text = Output.SyntaxTrees.First(tree => tree.FilePath == place.Path).GetText().ToString(diagnostic.Location.SourceSpan);
        return $"{diagnostic.Severity} {diagnostic.Id} on line {place.StartLinePosition.Line + 1} at `{text}`: {diagnostic.GetMessage(CultureInfo.InvariantCulture)}";
    }

    /// <summary>Builds without a warning, and gives the type <c>Probe</c> if there is one.</summary>
    public Type? Build()
    {
        using var image = new MemoryStream();
        var problems = reported.Concat(Output.Emit(image).Diagnostics).Where(Matters).ToList();
        Assert.True(problems.Count == 0, string.Join('\n', problems.Select(Describe)));
        return Assembly.Load(image.ToArray()).GetType("Probe");
    }

    /// <summary>Builds, and gives what <c>Probe.Result</c> holds.</summary>
    public T Result<T>() => (T)Build()!.GetProperty("Result")!.GetValue(null)!;
}
