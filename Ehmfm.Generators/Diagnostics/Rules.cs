using Microsoft.CodeAnalysis;

namespace Ehmfm.Generators;

/// <summary>Every diagnostic. An id keeps its meaning for good, and has an entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    private const string Category = "Ehmfm";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;

    // Code is still written for what is left of a broken record, so that its uses compile. These must therefore stay errors.
    private static readonly string[] Fixed = [WellKnownDiagnosticTags.NotConfigurable];

    public static readonly DiagnosticDescriptor NotPartial = new(
        "EHM001", "A covariate record must be partial", "Add 'partial' to '{0}', so that the code for the covariates of '{1}' can join it", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor UnsupportedDeclaration = new(
        "EHM002", "This kind of type cannot hold covariates", "'{0}' is {1}, which [Covariates] does not support: {2}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor UnsupportedType = new(
        "EHM003", "A member's type cannot be a covariate", "'{0}' has the type '{1}', which cannot be a covariate: {2}, or mark it [Ignore]", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor UnknownMember = new(
        "EHM004", "An interaction names an unknown member", "'{0}' is not a covariate of '{1}': name one of {2}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor NotALevel = new(
        "EHM005", "The reference is not a level", "{0} is not a level of '{1}': choose one of {2}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor ImpossibleSetting = new(
        "EHM006", "An attribute has an impossible value", "[{0}] on '{1}' needs {2}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor DuplicateTerm = new(
        "EHM007", "A term is declared twice", "{0} is declared twice: {1}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor MisplacedAttribute = new(
        "EHM008", "An attribute does not apply to its member", "Remove [{0}] from '{1}': {2}", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor NoConstructor = new(
        "EHM009", "A covariate record cannot be made from a table", "No constructor of '{0}' can be called with a table's cells: give the parameter '{1}' a property of the same name and type, or a default value", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor ReservedName = new(
        "EHM010", "A name is needed by generated code", "The generated code needs the name '{0}': rename this, and keep a column's name with [Column]", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor UsesIgnored = new(
        "EHM011", "A computed property uses an ignored member", "'{0}' is computed from '{1}', which is not read from tables: mark '{1}' [Input]", Category, Error, true, customTags: Fixed);

    public static readonly DiagnosticDescriptor ImpossibleArgument = new(
        "EHM012", "An argument can never be accepted", "'{0}' must be {1}, but is {2}", Category, Error, true);
}
