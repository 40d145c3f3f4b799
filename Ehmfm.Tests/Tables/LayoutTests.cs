using static Ehmfm.Tests.Texts;

namespace Ehmfm.Tests;

public class LayoutTests
{
    [Theory]
    [InlineData("sep=;\nid;y\na;1\nb;2")]
    [InlineData("sep=:\r\nid:y\r\na:1\r\nb:2")]
    [InlineData("id|y\na|1\nb|2")]
    [InlineData("  id     y\n   a     1\n   b \t   2  \n")]
    [InlineData("id x y\na  1\nb 5 2")]
    [InlineData("Diary export, by id\n\"Wave 1\n\n# id,y\nid,y\na,1\n# a pause\nb,2\n")]
    [InlineData("Title,,\n,,\nid,y,\na,1,\n,,\nb,2,\n\u001a")]
    [InlineData("# id y\na 1\nb 2")]
    [InlineData("id,y\na,1,\nb,2,")]
    [InlineData("id,y,\na,1\nb,2")]
    [InlineData("\"\",\"id\",\"y\"\n\"1\",\"a\",1\n\"2\",\"b\",2")]
    [InlineData("\"id\" \"note\" \"y\"\n\"1\" \"a\" \"say \\\"hi\\\"\" 1\n\"2\" \"b\" \"x y\" 2")]
    [InlineData("id,note,y\na,5\" screen,1\nb,\"Big\" dog,2")]
    [InlineData("id,path,y\na,\"C:\\\",1\nb, \"x, \"\"y\"\"\r\n\r\nz\" ,2")]
    [InlineData("\"note\nin words\",id,y\n,a,1\n,b,2")]
    [InlineData("id,y\na,1\n\uFEFFid,y\nb,2")]
    [InlineData(" ID , Y\u00A0\n=\"a\",1\nb,2")]
    public void TheTableIsFoundInItsLayout(string text)
    {
        var panel = Read(text);
        Assert.Equal(["a", "b"], panel.Occasions.Ids);
        Assert.Equal([1, 2], panel.Values);
        Assert.Empty(panel.Warnings);
    }

    [Theory]
    [InlineData("id,y,z\na,1\nb,2,3", "1 row with fewer cells", "line 2")]
    [InlineData("id,y\na,1\nb,2,felt ill", "1 row with more cells", "line 3")]
    [InlineData("id,y\na,1\nb,2\n,NA\nNA,NA", "passed over 2 rows", "line 4")]
    [InlineData("id,y\nP1,1\np1,2", "\"P1\", \"p1\"", "different subjects")]
    [InlineData("id,y\nNA,1\na,2", "id \"NA\"", "one subject")]
    [InlineData("id,y,y\na,1,5\nb,2,6", "more than one column", "column 2")]
    [InlineData("id,y,note\na,1,\"\nc,5,\nd,6,\"\nb,2,", "look like rows", "line 2")]
    public void WhatCouldBeAFaultIsWarnedOf(string text, params string[] words)
    {
        var panel = Read(text);
        Assert.Equal([1, 2], panel.Values);
        Warned(panel, words);
    }

    [Theory]
    [InlineData("id,y\na,1\na,2,5", "line 3", "expected 2 cells", "found 3")]
    [InlineData("id x y\na 1 2\nb 2", "line 3", "expected 3 cells")]
    [InlineData("title\nid,n,y\na,\"two\nlines\",1\nb,,x", "line 5, column \"y\"")]
    [InlineData("id,n,y\na,\"open,1\nb,\"shut\" here,2", "line 2", "not closed")]
    public void ARowThatWouldBeMisreadIsRefused(string text, params string[] words) => Refused(() => Read(text), words);

    [Theory]
    [InlineData("Q1..Q10", "Q1 Q2 Q10")]
    [InlineData("q2..hrv_a", "Q2 hrv_a")]
    [InlineData("HRV_*", "hrv_a hrv_b")]
    [InlineData("hrv_b,hrv_?", "hrv_b hrv_a")]
    [InlineData("*", "Q1 Q1_ms Q10 Q2 hrv_a hrv_b a*,b")]
    [InlineData("a*,b", "a*,b")]
    public void RangesAndPatternsSelectFeatures(string features, string expected) => Assert.Equal(
        expected.Split(' '), Read("id,Q1,Q1_ms,Q10,Q2,hrv_a,hrv_b,\"a*,b\"\na,1,2,3,4,5,6,7", Plain with { Features = [.. features.Split(',')] }).Columns.Features.AsEnumerable());

    [Theory]
    [InlineData("hartRate", "no column \"hartRate\"", "Did you mean \"heartRate\"?")]
    [InlineData("heartRate..stops", "no column \"stops\"", "\"Steps\"")]
    [InlineData("hrv_*", "no column \"hrv_*\"", "\"heartRate\"")]
    [InlineData("STEPS", "ambiguous", "\"Steps\", \"steps\"")]
    [InlineData("heartRate,HEARTRATE", "\"heartRate\" is named twice")]
    public void AWrongNameGetsTheNearestOnes(string features, params string[] words) =>
        Refused(() => Read("id,heartRate,Steps,steps\na,1,2,3", Plain with { Features = [.. features.Split(',')] }), words);

    [Fact]
    public void AnExactNameComesFirst() => Assert.Equal([2], Read("id,Y,y\na,1,2").Values);
}
