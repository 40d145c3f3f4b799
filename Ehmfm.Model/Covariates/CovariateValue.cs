namespace Ehmfm;

/// <summary>The value of a covariate: a number, or a level of a text covariate. Either converts to it.</summary>
public readonly record struct CovariateValue
{
    private CovariateValue(double number, string? level)
    {
        Number = number;
        Level = level;
    }

    /// <summary>The number, or NaN for a level.</summary>
    public double Number { get; }

    /// <summary>The level, or null for a number.</summary>
    public string? Level { get; }

    /// <summary>A number.</summary>
    public static implicit operator CovariateValue(double number) => new(number, null);

    /// <summary>A level.</summary>
    public static implicit operator CovariateValue(string level) => new(double.NaN, level);

    /// <summary>The level, or the number to six digits.</summary>
    public override string ToString() => Level ?? Wording.Number(Number);
}
