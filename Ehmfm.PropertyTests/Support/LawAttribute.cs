using FsCheck.Xunit;

namespace Ehmfm.PropertyTests;

/// <summary>A property over random scenarios. It is seeded, so every run tries the same ones.</summary>
public sealed class LawAttribute : PropertyAttribute
{
    public LawAttribute()
    {
        Replay = "(2024,1961)";
        MaxTest = 100;
        QuietOnSuccess = true;
        Arbitrary = [typeof(Scenario)];
    }
}
