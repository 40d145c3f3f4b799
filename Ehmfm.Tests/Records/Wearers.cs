using Ehmfm.Data;

namespace Ehmfm.Tests.Records;

internal enum Sex
{
    Female,
    Male,
}

/// <summary>The terms of the sample's own model.</summary>
[Covariates]
internal sealed partial record Plain(double Age, Sex Sex);

/// <summary>The same terms in another order.</summary>
[Covariates]
internal readonly partial record struct Turned([Levels("female", "male")] string Sex, [Column("age")] int Years);

[Covariates, Interaction(nameof(Age), nameof(Sex))]
internal sealed partial record Curved([Log, Center(3.5), Scale(0.5), Polynomial(2)] double? Age, [Reference(Sex.Male)] Sex? Sex);

[Covariates]
internal sealed partial record Computing([Input] int Age, [Column("sex")] bool Male)
{
    public bool Senior => Age >= 55;
}

internal static class Wearers
{
    public static PanelColumns Columns { get; } = new() { Id = "person", Time = "day", Features = ["heartRate", "rmssd", "breathing", "steps", "activeMinutes", "sleepMinutes"] };

    public static FitOptions Quickly { get; } = new() { Starts = 2 };

    public static Panel<T> Read<T>(object table)
        where T : ICovariates<T> => PanelReader.Read<T>(new StringReader(table.ToString()!), "table.csv", Columns);

    public static void Refused(Func<object> action, params string[] words)
    {
        var message = Assert.Throws<InputException>(action).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
