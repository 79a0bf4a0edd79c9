using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Numerics;

namespace Deterioration.Ratings;

/// <summary>Why some coefficients have no finite estimate.</summary>
/// <param name="Message">The cause, and what to do.</param>
/// <param name="Coordinates">The coefficients that only a prior could determine.</param>
internal sealed record Unidentified(string Message, IEnumerable<int> Coordinates)
{
    /// <summary>The same for a posterior, which a proper prior makes possible.</summary>
    public string AsWarning =>
        $"Part of the posterior rests on the prior alone: read medians, not means. {Message.Replace("sample with a prior", "give an informative prior", StringComparison.Ordinal)}";

    public static string Join(List<Unidentified> faults) => string.Join(" ", faults.Take(4).Select(fault => fault.Message))
        + (faults.Count > 4 ? $" The like holds for {Reporting.Format.Count(faults.Count - 4, "more rating")}." : "");
}

/// <summary>
/// What the pairs say of each rating at a glance, taking a pair to spend equal times in the ratings that it passes. That
/// gives starting values and a scale in any units, and names the ratings and covariates that the data cannot determine.
/// </summary>
internal sealed class RatingEvidence
{
    // An error of this size in a log hazard means that the optimiser was following a ridge to infinity.
    private const double EndlessError = 100;

    // Beyond this, the 95% interval of a hazard spans a factor of 2,500.
    private const double WeakError = 2;

    private readonly HazardDesign design;
    private readonly PairSet set;
    private readonly Summary[] summaries;

    public RatingEvidence(HazardDesign design, PairSet set)
    {
        (this.design, this.set) = (design, set);
        summaries = Array.ConvertAll(design.TermsOf, terms => new Summary(terms));
        for (var i = 0; i < set.Pairs.Length; i++)
        {
            var pair = set.Pairs[i];
            for (var rating = pair.From; rating <= pair.To && rating < summaries.Length; rating++)
            {
                summaries[rating].Add(set.Columns, i, pair.Interval / (pair.To - pair.From + 1), rating < pair.To);
            }
        }
    }

    /// <summary>Each rating's exits over its time, with no covariate effects.</summary>
    public double[] Start()
    {
        var start = new double[design.Dimension];
        var typical = set.Pairs.Length == 0 ? 1 : set.Pairs[0].Interval;
        for (var rating = 0; rating < summaries.Length; rating++)
        {
            start[design.Offsets[rating]] = Math.Log((summaries[rating].Exits + 0.5) / (summaries[rating].Time > 0 ? summaries[rating].Time : typical));
        }

        return start;
    }

    /// <summary>A factor of the covariance that the coefficients would have if the times in each rating were known.</summary>
    public double[][] Scale(double[][]? priorPrecision = null)
    {
        var information = Matrices.Create(design.Dimension, design.Dimension, (i, j) => priorPrecision?[i][j] ?? 0);
        for (var rating = 0; rating < summaries.Length; rating++)
        {
            var (summary, offset) = (summaries[rating], design.Offsets[rating]);
            for (var i = 0; i < summary.Size; i++)
            {
                for (var j = 0; j < summary.Size; j++)
                {
                    // The small excess on the diagonal keeps collinear terms, which a prior can tell apart, from breaking the factor.
                    information[offset + i][offset + j] += (summary.Exits + 0.5) * summary.Moment(i, j) * (i == j ? 1 + 1e-12 : 1);
                }
            }
        }

        return Matrices.Cholesky(information) is { } lower ? Matrices.InverseTransposed(lower) : throw new DeteriorationException(
            "The covariates are too large or too nearly constant to compute with. Subtract a typical value from each, or change its units.");
    }

    /// <summary>What can be seen before fitting. Where no pair ends in a rating the likelihood can have a slight bump, but it never falls away.</summary>
    public List<Unidentified> Faults()
    {
        var faults = new List<Unidentified>();
        for (var rating = 0; rating < summaries.Length; rating++)
        {
            var (label, summary) = (design.Scale.Labels[rating], summaries[rating]);
            var message = summary.Pairs == 0 ? $"No pair starts in, ends in or passes rating {label}, so the data say nothing of its hazard. {Remedy(rating)}"
                : summary.Exits == 0 ? $"No pair leaves or passes rating {label}, so the estimate of its hazard is 0 and of its life infinite. {Remedy(rating)}"
                : summary.Exits == summary.Pairs
                    ? $"No pair ends in rating {label}: every asset left it between inspections, so its hazard may be infinite and has no usable estimate. {Remedy(rating)}"
                : summary.LooksCollinear() ? Collinearity(rating) : null;
            if (message is not null)
            {
                faults.Add(new Unidentified(message, Coordinates(rating)));
            }
        }

        return faults;
    }

    /// <summary>The ratings whose coefficients ran off to infinity in the search for this mode.</summary>
    public List<Unidentified> Faults(Mode mode) => [.. Enumerable.Range(0, summaries.Length).Where(rating => Vague(mode, rating, EndlessError).Count > 0).Select(rating =>
    {
        var (label, names) = (design.Scale.Labels[rating], Vague(mode, rating, EndlessError));
        return new Unidentified(
            design.TermsOf[rating].Length == 0
                ? $"The hazard of rating {label} has no finite estimate from these data. {Remedy(rating)}"
                : Separation(rating, names),
            Coordinates(rating));
    })];

    /// <summary>A warning for estimates that are finite but say next to nothing; or none.</summary>
    public IEnumerable<string> Weaknesses(Mode mode) => Enumerable.Range(0, summaries.Length).SelectMany(rating => Vague(mode, rating, WeakError)).ToList() is [_, ..] names
        ? [$"The data say little of {Reporting.Format.List(names, 6)}: the hazard is uncertain by a factor of 50 or more. Merge ratings, use fewer covariates, or give a prior."]
        : [];

    private string Separation(int rating, List<string> names)
    {
        var label = design.Scale.Labels[rating];
        var unleft = Absent(pair => pair.From <= rating && rating < pair.To);
        var levels = unleft ?? Absent(pair => pair.To == rating);
        var cause = levels is null ? $"At some values of the covariates no asset leaves rating {label}, or none stays in it"
            : $"No asset {(unleft is null ? "stays in" : "leaves")} rating {label} where {levels.Where}";
        var unknown = levels is { HasReference: true } ? "its hazard there" : Reporting.Format.List(names);
        return $"{cause}, so there is no finite estimate of {unknown}. Remove the covariate from this rating, merge rare levels, or sample with a prior.";

        AbsentLevels? Absent(Func<Pair, bool> counts) => AbsentLevels.From(
            design.Covariates, Enumerable.Range(0, set.Pairs.Length).Where(i => counts(set.Pairs[i])).Select(set.TermsOf), design.TermsOf[rating]);
    }

    private IEnumerable<int> Coordinates(int rating) => Enumerable.Range(design.Offsets[rating], summaries[rating].Size);

    private string Remedy(int rating) =>
        $"Merge it with the next rating (\"{design.Scale.Labels[rating]}|{design.Scale.Labels[rating + 1]}\" in the scale), or sample with a prior on its life.";

    // Errors are measured on the log hazard, whatever the units: over a term's spread, or for the intercept at the terms' means.
    private List<string> Vague(Mode mode, int rating, double limit)
    {
        var (summary, offset) = (summaries[rating], design.Offsets[rating]);
        var own = Matrices.Create(summary.Size, summary.Size, (i, j) => mode.Covariance[offset + i][offset + j]);
        var means = Enumerable.Range(0, summary.Size).Select(summary.Mean).ToArray();
        var terms = Enumerable.Range(1, summary.Size - 1).Where(i => !(own[i][i] * summary.Covariance(i, i) < limit * limit)).ToList();
        var vague = terms.Count > 0 || Vectors.Dot(means, Matrices.Times(own, means)) < limit * limit ? terms : [0];
        return vague.ConvertAll(i => design.Definitions[offset + i].Name);
    }

    private string? Collinearity(int rating)
    {
        var rows = Enumerable.Range(0, set.Pairs.Length).Where(i => set.Pairs[i].From <= rating && rating <= set.Pairs[i].To).ToArray();
        try
        {
            Design.CheckIdentified(
                Array.ConvertAll(design.TermsOf[rating], term => design.Terms[term]),
                Array.ConvertAll(design.TermsOf[rating], term => Array.ConvertAll(rows, row => set.Columns[term][row])),
                $"the pairs that involve rating {design.Scale.Labels[rating]}");
            return null;
        }
        catch (DeteriorationException fault)
        {
            return fault.Message;
        }
    }

    // Moments of (1, terms), weighted by time. They are summed about the first row, so that a large mean costs no digits.
    private sealed class Summary(int[] terms)
    {
        private readonly double[] origin = new double[terms.Length + 1], row = new double[terms.Length + 1];
        private readonly double[][] sums = Matrices.Zero(terms.Length + 1, terms.Length + 1);

        public int Size => row.Length;

        public int Pairs { get; private set; }

        public int Exits { get; private set; }

        public double Time => sums[0][0];

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
        public void Add(double[][] columns, int pair, double time, bool exits)
        {
            for (var i = 0; i < row.Length; i++)
            {
                if (Pairs == 0 && i > 0)
                {
                    origin[i] = columns[terms[i - 1]][pair];
                }

                row[i] = i == 0 ? 1 : columns[terms[i - 1]][pair] - origin[i];
                for (var j = 0; j <= i; j++)
                {
                    sums[i][j] += time * row[i] * row[j];
                }
            }

            (Pairs, Exits) = (Pairs + 1, Exits + (exits ? 1 : 0));
        }

        public double Mean(int i) => origin[i] + Shifted(i, 0);

        public double Covariance(int i, int j) => Shifted(i, j) - (Shifted(i, 0) * Shifted(j, 0));

        public double Moment(int i, int j) => Covariance(i, j) + (Mean(i) * Mean(j));

        // A quick screen; the full check then gives the verdict and the names.
        public bool LooksCollinear() => Matrices.Cholesky(Matrices.Create(
            terms.Length, terms.Length, (i, j) => Covariance(i + 1, j + 1) - (i == j ? (1e-6 * Covariance(i + 1, i + 1)) + (1e-20 * Moment(i + 1, i + 1)) : 0))) is null;

        private double Shifted(int i, int j) => Pairs == 0 ? 0 : sums[Math.Max(i, j)][Math.Min(i, j)] / Time;
    }
}
