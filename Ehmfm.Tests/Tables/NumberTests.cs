using System.Globalization;
using Ehmfm.Data;
using static Ehmfm.Tests.Texts;

namespace Ehmfm.Tests;

public class NumberTests
{
    [Theory]
    [InlineData("1,234|5,5", ';', 1.234, 5.5)]
    [InlineData("1,234|5.5", ';', 1234, 5.5)]
    [InlineData("1.234|5,5", ',', 1234, 5.5)]
    [InlineData("1.234|5", ',', 1.234, 5)]
    [InlineData("1.234|0.567", ';', 1.234, 0.567)]
    [InlineData("-1.234|1.234.567", '\t', -1234, 1_234_567)]
    [InlineData("1 234,5|1\u202F000", ';', 1234.5, 1000)]
    [InlineData("1'234.5|12,34,567", ';', 1234.5, 1_234_567)]
    [InlineData("2,35E+02|\u22121,5", ',', 235, -1.5)]
    [InlineData("６４．５|１", ',', 64.5, 1)]
    [InlineData("+5.|.5", ',', 5, 0.5)]
    public void TheColumnSettlesItsMarks(string cells, char separator, double first, double second)
    {
        var panel = Read(Column(cells, separator));
        Assert.Equal([first, second], panel.Values);
        Assert.Empty(panel.Warnings);
    }

    [Theory]
    [InlineData("1,234|5", ',', 1234, 1.234)]
    [InlineData("8.833|950", ';', 8.833, 8833)]
    [InlineData("8.833|950", '\t', 8.833, 8833)]
    public void AnAmbiguousNumberNeedsTheOption(string cells, char separator, double withPoint, double withComma)
    {
        Refused(() => Read(Column(cells, separator)), "line 2", "ambiguous", "--decimal");
        Assert.Equal(withPoint, Read(Column(cells, separator), options: new ReadOptions { DecimalMark = DecimalMark.Point }).Values[0]);
        Assert.Equal(withComma, Read(Column(cells, separator), options: new ReadOptions { DecimalMark = DecimalMark.Comma }).Values[0]);
    }

    [Fact]
    public void ThreeDecimalsThroughoutAreAFractionWithAWarning()
    {
        var panel = Read(Column("61.250|70.125", '\t'));
        Assert.Equal([61.25, 70.125], panel.Values);
        Warned(panel, "\"61.250\" is ambiguous", "--decimal comma");
    }

    [Fact]
    public void OtherColumnsSettleAnAmbiguousOne()
    {
        var panel = Read("id;x;y;z\na;52.000;8.833;0,5\na;900;950;1", Plain with { Features = ["y", "z"], Covariates = ["x"] });
        Assert.Equal([8833, 0.5, 950, 1], panel.Values);
        Assert.Equal([52_000, 900], panel.Covariates[0].Values);
    }

    [Theory]
    [InlineData("1.5|2,5")]
    [InlineData("1|1,2,3")]
    [InlineData("1|12 34")]
    [InlineData("1|1.2.3")]
    [InlineData("1|1e")]
    [InlineData("1|-")]
    [InlineData("1|5%")]
    [InlineData("1|0x10")]
    [InlineData("1|-Infinity")]
    public void AnythingElseIsRefused(string cells) => Refused(() => Read(Column(cells)), "line 3", "expected a number");

    [Fact]
    public void NumbersAreReadExactly()
    {
        var random = new Random(1);
        double[] numbers = [.. Enumerable.Range(0, 40_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-320, 99)))];
        Assert.Equal(numbers, Read(Column(string.Join('|', numbers.Select(number => number.ToString("R", CultureInfo.InvariantCulture))))).Values);
    }

    [Fact]
    public void ShortDecimalsAreReadExactly()
    {
        var random = new Random(1);
        string[] cells = [.. Enumerable.Range(0, 40_000).Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(12))).ToString($"F{random.Next(15)}", CultureInfo.InvariantCulture))];
        Assert.Equal(cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)), Read(Column(string.Join('|', cells))).Values);
    }

    [Fact]
    public void MissingCellsAndCodes()
    {
        var panel = Read(Column("|NA|N/A|NaN|null|.|#N/A|-99,0|9.999|skip|1,5", ';'), Plain with { MissingCodes = ["-99", "9999", "skip"] });
        Assert.Equal([.. Enumerable.Repeat(double.NaN, 10), 1.5], panel.Values);
    }

    [Theory]
    [InlineData("1|2|3|4|5|-99", "-99")]
    [InlineData("1|20|30|40|100|9999|9999", "9999")]
    [InlineData("10|20|30|40|50|-1", "-1")]
    [InlineData("2000|5000|7000|12000|15000|9999|9999|9999|9999|9999", "9999")]
    [InlineData("2000|5000|7000|12000|15000|9999", null)]
    [InlineData("0|1|0|1|1|-1", null)]
    [InlineData("60|70|80|90|95|99", null)]
    public void ALikelyCodeIsWarnedOf(string cells, string? code)
    {
        var warnings = Read(Column(cells)).Warnings;
        Assert.Equal(code is null ? [] : [$"--missing {code}."], warnings.Select(warning => warning[warning.IndexOf("--missing", StringComparison.Ordinal)..]));
        Assert.Empty(Read(Column(cells), Plain with { MissingCodes = [code ?? ""] }).Warnings);
    }
}
