namespace Ehmfm;

/// <summary>The probabilities of being in each state after a gap, given the state before it.</summary>
public sealed class TransitionMatrix
{
    private readonly double[] entries;

    internal TransitionMatrix(int states, double[] entries)
    {
        States = states;
        this.entries = entries;
    }

    /// <summary>The number of states.</summary>
    public int States { get; }

    /// <summary>The probability of one move. States are numbered from 1.</summary>
    public double this[int from, int to] =>
        entries[((Require.Within(from, 1, States, "The state") - 1) * States) + Require.Within(to, 1, States, "The state") - 1];
}
