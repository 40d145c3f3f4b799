namespace Ehmfm.Tests;

/// <summary>Public data sets as their authors published them. The reference values are an independent implementation's.</summary>
public class RealDataTests : Scratch
{
    private const string LifeSnaps = "lifesnaps/daily_fitbit_sema_df_unprocessed.csv";

    [RealDataFact]
    public void TheBestKnownLifeSnapsModelScoresAsRecorded()
    {
        var score = Outcome.Of("score", Repository.Real("../models/lifesnaps-best-known.json"), Repository.Real(LifeSnaps)).Json;
        Assert.Equal(-126_092.235, (double)score["logLikelihood"]!, 1e-3);
        Assert.Equal((6853, 68), ((int)score["rows"]!, (int)score["subjects"]!));
    }

    [RealDataFact]
    public void LifeSnapsReachesTheBestKnownMaximum()
    {
        Fit(
            Repository.Real(LifeSnaps),
            "--id id --time date --features nightly_temperature,nremhr,rmssd,resting_hr,bpm,full_sleep_breathing_rate,steps,minutesAsleep,minutesAwake "
            + "--covariates age,gender --transitions continuous --states 3 --factors 2").Warned("Left out 3 subjects (557 rows)");
        Assert.InRange(LogLikelihood, -126_092.235 - 1, 0);
    }

    [RealDataFact]
    public void ParkinsonsConvergesWithTwoFeaturesOnTheFloor()
    {
        Fit(
            Repository.Real("parkinsons/parkinsons_updrs.data"),
            "--id subject# --time test_time --features Jitter(%),Jitter:RAP,Jitter:DDP,Shimmer,Shimmer:APQ5,Shimmer:APQ11,NHR,HNR,RPDE,DFA,PPE "
            + "--covariates age,sex --transitions continuous --states 2 --factors 2").Warned("floor", "\"Jitter:RAP\", \"Jitter:DDP\"");
        Assert.True((bool)Saved["fit"]!["converged"]!);
        Assert.InRange(LogLikelihood, 196_570.166 - 1, double.MaxValue);
    }

    [RealDataFact]
    public void RowlandReachesTheBestKnownMaximum()
    {
        Fit(
            Repository.Real("rowland/data_affect.csv"),
            "--id subjno --features emo1_m,emo2_m,emo3_m,emo4_m,emo5_m,emo6_m,emo7_m,emo8_m --covariates group --transitions discrete --states 3 --factors 2").Succeeded();
        Assert.True((bool)Saved["fit"]!["converged"]!);
        Assert.InRange(LogLikelihood, -721_497.475 - 1, 0);
    }
}
