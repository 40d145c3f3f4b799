namespace Ehmfm;

/// <summary>One column of the design matrix: the intercept, a numeric covariate, or whether a text covariate has one level.</summary>
internal sealed record Term(string? Column, string? Level)
{
    public static Term Intercept { get; } = new(null, null);

    public string Name => Column is null ? "(intercept)" : Level is null ? Column : $"{Column}[{Level}]";

    public double Of(CovariateValue value) => Level is null ? value.Number : value.Level == Level ? 1 : 0;
}
