using Ehmfm;

namespace Cohort;

internal enum Sex
{
    Female,
    Male,
}

[Covariates]
internal sealed partial record Patient([Center(40), Scale(10)] double Age, [Reference(Sex.Male)] Sex Sex);
