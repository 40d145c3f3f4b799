namespace Ehmfm.Benchmarks;

/// <summary>One setting of the paper's Appendix E.2, with its mean errors of π, μ, Λ, Ψ and B and its misclassified share.</summary>
internal sealed record PublishedErrors(string Setting, HiddenMarkovFactorModel Truth, double[] Errors, int Subjects = 200, (int, int)? Rows = null)
{
    /// <summary>The first is the baseline, which is also Table 1.</summary>
    public static PublishedErrors[] Discrete(Settings s) =>
    [
        new("baseline", s.Baseline, [.027, .040, .037, .030, .408, .0023]),
        new("Ψ = 0.5 I", s.UniqueVariance(0.5), [.027, .033, .027, .014, .407, .0003]),
        new("Ψ = 0.1 I", s.UniqueVariance(0.1), [.027, .026, .018, .003, .407, 0]),
        new("μ medium", s.MediumMeans, [.027, .040, .038, .030, .426, .007]),
        new("μ minor", s.MinorMeans, [.034, .089, .098, .032, .714, .336]),
        new("Λ medium", s.AlikeLoadings(0.3), [.027, .038, .037, .029, .422, .005]),
        new("Λ minor", s.AlikeLoadings(0.05), [.027, .038, .046, .030, .414, .004]),
        new("frequent moves", s.FrequentMoves, [.027, .041, .039, .031, .286, .005]),
        new("J = 2", s.States(2), [.031, .032, .031, .029, .340, .001]),
        new("J = 4", s.States(4), [.025, .046, .043, .030, .512, .003]),
        new("K = 2", s.Factors(2), [.027, .040, .037, .029, .421, .006]),
        new("K = 5", s.Factors(5), [.027, .041, .040, .034, .408, .0004]),
        new("N = 50", s.Baseline, [.057, .081, .077, .061, 1.199, .0029], 50),
        new("N = 100", s.Baseline, [.038, .057, .053, .043, .648, .0025], 100),
        new("N = 300", s.Baseline, [.022, .033, .031, .024, .340, .0023], 300),
        new("N = 700", s.Baseline, [.014, .021, .020, .016, .206, .0021], 700),
        new("T = 3", s.Baseline, [.027, .074, .069, .056, 1.422, .0044], Rows: (3, 3)),
        new("T = 5", s.Baseline, [.027, .058, .053, .043, .707, .0028], Rows: (5, 5)),
        new("T = 20", s.Baseline, [.026, .029, .027, .021, .280, .0018], Rows: (20, 20)),
        new("T = 200", s.Baseline, [.027, .009, .009, .006, .082, .0017], Rows: (200, 200)),
    ];

    /// <inheritdoc cref="Discrete"/>
    public static PublishedErrors[] Continuous(Settings s) =>
    [
        new("baseline", s.Baseline, [.026, .015, .014, .011, .120, .0024]),
        new("Ψ = 0.5 I", s.UniqueVariance(0.5), [.026, .012, .011, .005, .119, .0003]),
        new("Ψ = 0.1 I", s.UniqueVariance(0.1), [.026, .010, .007, .001, .119, 0]),
        new("μ medium", s.MediumMeans, [.027, .015, .015, .011, .124, .007]),
        new("μ minor", s.MinorMeans, [.034, .017, .478, .011, .161, .085]),
        new("Λ medium", s.AlikeLoadings(0.3), [.026, .014, .014, .011, .122, .006]),
        new("Λ minor", s.AlikeLoadings(0.05), [.026, .014, .014, .011, .122, .004]),
        new("frequent moves", s.FrequentMoves, [.027, .015, .014, .011, .137, .007]),
        new("J = 2", s.States(2), [.027, .012, .012, .011, .087, .0015]),
        new("J = 4", s.States(4), [.024, .017, .016, .011, .150, .0032]),
        new("K = 2", s.Factors(2), [.026, .015, .014, .010, .124, .0069]),
        new("K = 5", s.Factors(5), [.026, .015, .015, .012, .119, .0005]),
        new("N = 50", s.Baseline, [.052, .030, .028, .022, .254, .0027], 50),
        new("N = 100", s.Baseline, [.042, .021, .020, .015, .175, .0025], 100),
        new("N = 500", s.Baseline, [.018, .009, .009, .007, .076, .0024], 500),
        new("T in 10–30", s.Baseline, [.029, .029, .027, .021, .251, .0028], Rows: (10, 30)),
        new("T in 30–50", s.Baseline, [.027, .020, .019, .015, .180, .0025], Rows: (30, 50)),
        new("T in 100–150", s.Baseline, [.028, .012, .011, .008, .098, .0023], Rows: (100, 150)),
    ];

    /// <summary>Appendix E.1: each coefficient's bias and standard deviation, move by move.</summary>
    public static (double Bias, double Deviation)[] Coefficients(bool continuous) => continuous
        ?
        [
            (.014, .142), (.017, .150), (-.080, .219), (-.021, .126), (.010, .125), (.016, .182), (-.018, .147), (-.004, .139), (.014, .214),
            (-.003, .112), (.004, .097), (.005, .200), (.003, .112), (.002, .107), (-.006, .192), (.006, .131), (-.032, .091), (.028, .232),
        ]
        :
        [
            (-.050, .495), (-.067, .475), (-.006, .845), (-.024, .460), (.032, .408), (-.065, .700), (-.113, .483), (-.028, .409), (.104, .686),
            (-.016, .453), (-.020, .426), (.050, .719), (-.037, .404), (-.055, .478), (-.007, .614), (-.013, .372), (-.016, .282), (.003, .561),
        ];
}
