using Ehmfm.Reports;

namespace Ehmfm.Tests;

public class LegibilityTests
{
    [Fact]
    public void NamesThatDifferOnlyInTheMiddleKeepThatPartWhenCut()
    {
        string[] moods = ["happy", "tired", "tense"];
        var labels = Lettering.Labels(moods.Select(mood => $"In the last two hours how {mood} did you feel on a scale from 1 to 7"));
        Assert.All(moods.Zip(labels), pair => Assert.Contains(pair.First, pair.Second, StringComparison.Ordinal));
        Assert.All(labels, label => Assert.InRange(Lettering.Width(label), 0, 150));
    }

    [Fact]
    public void DifferentNamesNeverShareALabel()
    {
        var filler = new string('x', 40);
        string[] names = [.. from first in "ab" from second in "cd" select $"{filler}{first}{filler}{second}{filler}"];
        Assert.Equal(4, Lettering.Labels(names).Distinct().Count());
    }

    /// <summary>Of twelve states' 132 moves, the 12 to the next state have 0.1 and the others 0.004.</summary>
    [Theory]
    [InlineData(3, 0.001)]
    [InlineData(12, 0.005)]
    public void ADiagramOfManyStatesLeavesOutItsRarerMoves(int states, double least) => Assert.Equal(least, TransitionDiagram.LeastShown(
        [.. from k in Enumerable.Range(1, states) from j in Enumerable.Range(1, states) select new MoveEstimate(k, j, Estimated.Alone(j == 1 + (k % states) ? 0.1 : 0.004))]));
}
