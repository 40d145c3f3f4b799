// Fits the simulated table samples/watch.csv through a record of covariates, and saves the model.
using Cohort;
using Ehmfm;
using Ehmfm.Data;

if (args is not [var table, var modelFile])
{
    Console.Error.WriteLine("Give the table to read and the model file to write.");
    return 2;
}

try
{
    var panel = PanelReader.Read<Patient>(table, new PanelColumns
    {
        Id = "person",
        Time = "day",
        Features = ["heartRate", "rmssd", "breathing", "steps", "activeMinutes", "sleepMinutes"],
    });
    var fit = Patient.ContinuousTime(states: 3, factors: 2).Fit(panel);
    fit.Model.Save(modelFile);

    var perDecade = fit.Coefficients(from: 1, to: 2).Age;
    var nextWeek = fit.TransitionMatrix(new Patient(55, Sex.Female), gap: 7);
    Console.WriteLine($"Log-likelihood: {fit.Summary.LogLikelihood:F2}");
    Console.WriteLine($"Ten more years of age multiply the rate from state 1 to state 2 by {Math.Exp(perDecade):F2}.");
    Console.WriteLine($"A woman of 55 in state 1 is in state 2 a week later with probability {nextWeek[1, 2]:F2}.");
    return 0;
}
catch (InputException refusal)
{
    Console.Error.WriteLine(refusal.Message);
    return 2;
}
