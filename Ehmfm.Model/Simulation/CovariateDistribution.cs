namespace Ehmfm;

/// <summary>Where a simulated covariate's values come from.</summary>
public sealed class CovariateDistribution
{
    private CovariateDistribution(Func<Random, CovariateValue> draw, bool varies = false)
    {
        Draw = draw;
        Varies = varies;
    }

    internal Func<Random, CovariateValue> Draw { get; }

    internal bool Varies { get; }

    /// <summary>Any number between two bounds, all equally likely.</summary>
    public static CovariateDistribution Uniform(double low, double high)
    {
        Require.NotNegative(Require.Finite(high, "The upper bound") - Require.Finite(low, "The lower bound"), "The upper bound less the lower");
        return new(random => low + ((high - low) * random.NextDouble()));
    }

    /// <summary>A normal number.</summary>
    public static CovariateDistribution Normal(double mean, double standardDeviation)
    {
        Require.Finite(mean, "The mean");
        Require.NotNegative(standardDeviation, "The standard deviation");
        return new(random => MathNet.Numerics.Distributions.Normal.Sample(random, mean, standardDeviation));
    }

    /// <summary>1 with this probability, and otherwise 0.</summary>
    public static CovariateDistribution Bernoulli(double probability)
    {
        Require.Probability(probability, "The probability");
        return new(random => random.NextDouble() < probability ? 1 : 0);
    }

    /// <summary>One of these numbers or levels, all equally likely. Repeat one to make it likelier.</summary>
    public static CovariateDistribution OneOf(params IEnumerable<CovariateValue> values)
    {
        CovariateValue[] choices = [.. values];
        Require.AtLeast(choices.Length, 1, "The number of values");
        return new(random => choices[random.Next(choices.Length)]);
    }

    /// <summary>The same distribution, drawn afresh for each row rather than once for each subject.</summary>
    public CovariateDistribution ForEachRow() => new(Draw, varies: true);
}
