using System.Globalization;
using System.Text.Json.Nodes;
using Ehmfm.Cli;

namespace Ehmfm.Tests;

/// <summary>What one run of the tool gave.</summary>
internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Succeeded().Output)!;

    public Csv Table => new(Succeeded().Output);

    public static Outcome Of(params string[] arguments) => Of(arguments, CancellationToken.None);

    public static Outcome Of(string[] arguments, CancellationToken cancellation)
    {
        // As the tool's own process has it.
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var status = Tool.Run(arguments, new Streams(output, error, Interactive: false), cancellation);
        CultureInfo.CurrentCulture = culture;
        return new Outcome(status, output.ToString().ReplaceLineEndings("\n"), error.ToString());
    }

    public Outcome Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Error}");
        return this;
    }

    /// <summary>Exit status 2, no result, and one message that has all of these words.</summary>
    public void Refused(params string[] words)
    {
        Assert.Equal((2, ""), (Status, Output));
        Assert.StartsWith("error: ", Assert.Single(Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }

    /// <summary>Success, with one warning that has all of these words.</summary>
    public void Warned(params string[] words) => Assert.Contains(
        Succeeded().Error.Split('\n'),
        line => line.StartsWith("warning: ", StringComparison.Ordinal) && words.All(word => line.Contains(word, StringComparison.Ordinal)));
}
