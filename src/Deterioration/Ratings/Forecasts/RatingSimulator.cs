using Deterioration.Data;
using Deterioration.Numerics;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>Simulates any model of ratings at a fit's estimates: the hidden states, and then what the inspectors would have written.</summary>
internal sealed class RatingSimulator(RatingFit fit, int seed)
{
    public const string Source = "simulated inspections";

    private const int MostRows = 50_000_000, MostMoves = 100_000;

    private readonly RandomStream random = new(seed);
    private readonly double[] shares = fit.Layout.Shares.Shares(fit.Estimation.Point);

    private RatingLayout Layout => fit.Layout;

    private FactorDraws Factors => field ??= new(fit, random);

    // Loose pairs would lose what these models need to know.
    private bool NeedsHistories => Layout.Readings.HidesStates || fit.Design.Clocks.Length > 0 || fit.Design.Factors is not null;

    /// <summary>The ages of inspection after 0, if they rise and make a table of a size that can be held.</summary>
    public static double[] RequireSchedule(int assets, IReadOnlyList<double> times)
    {
        double[] ages = [.. times.SkipWhile(time => time == 0)];
        if (ages.Length == 0 || !double.IsFinite(ages[^1]) || ages.Where((age, i) => !(age > (i == 0 ? 0 : ages[i - 1]))).Any())
        {
            throw new DeteriorationException("The times of inspection must be positive and rising.");
        }

        return assets >= 1 && assets * (ages.Length + 1L) <= MostRows
            ? ages
            : throw new DeteriorationException($"Simulate at least one asset, and at most {Format.Count(MostRows)} inspections.");
    }

    public Inspections Histories(int assets, IReadOnlyList<double> times) => !fit.Design.Columns.Any()
        ? Histories(Records.From(Source, [Column.Of("asset", new double[Math.Clamp(assets, 0, MostRows)])]), times)
        : throw new DeteriorationException($"Give a DataFrame with a row for each asset and the columns {Format.List(fit.Design.Columns)}.");

    public Inspections Histories(Records assets, IReadOnlyList<double> times)
    {
        fit.RequireShares(null);
        double[] ages = [0, .. RequireSchedule(assets.Count, times)];
        var (covariates, ratings) = (Covariates(assets, [.. Enumerable.Range(0, assets.Count)]), new List<int>());
        for (var asset = 0; asset < assets.Count; asset++)
        {
            ratings.Add(0);
            var point = Factors.Point(assets, asset, asset);
            for (var (i, state) = (1, 0); i < ages.Length; i++)
            {
                state = Chain(point, covariates(asset), ages[i - 1], ages[i - 1]).Advance(state, ages[i] - ages[i - 1], random);
                ratings.Add(Record(state, isOld: false));
            }
        }

        var rows = ratings.Select((_, row) => row / ages.Length).ToArray();
        var built = NeedsHistories ? Column.Of(fit.Design.Covariates.Any(each => CellText.Key(each.Name) == CellText.Key("built")) ? "new at" : "built", new double[rows.Length]) : null;
        Column?[] columns =
        [
            Column.Of("asset", Array.ConvertAll(rows, asset => asset + 1.0)),
            Column.Of("time", [.. rows.Select((_, row) => ages[row % ages.Length])]),
            Labels("rating", ratings),
            built,
            Factors.Truth(assets, rows),
        ];
        return Inspections.Read(WithCovariates(columns.OfType<Column>(), assets, rows), "asset", "time", "rating", fit.Scale, built?.Name);
    }

    /// <summary>One inspection of each site, at its age. The table keeps the truth, as "true replacements" and "true age".</summary>
    public Inspections Survey(Records sites, string age)
    {
        var ages = sites[age].Numbers();
        if (ages.Length == 0 || Array.Exists(ages, each => !(each > 0)))
        {
            throw new DeteriorationException("Give at least one site, and a positive age for each.");
        }

        var covariates = Covariates(sites, [.. Enumerable.Range(0, sites.Count)]);
        var (ratings, counts, standing) = (new int[ages.Length], new double[ages.Length], (double[])ages.Clone());
        for (var site = 0; site < ages.Length; site++)
        {
            var state = 0;
            foreach (var (count, move) in Chain(Factors.Point(sites, site, site), covariates(site), 0, 0).Moves(0, ages[site], random).Index())
            {
                state = count < MostMoves ? move.To : throw new DeteriorationException(
                    "The rates are too fast for these ages to simulate. Check that both are in one unit of time.");
                if (move.To == 0 && move.From == Layout.States.Count - 1)
                {
                    (counts[site], standing[site]) = (counts[site] + 1, ages[site] - move.Time);
                }
            }

            ratings[site] = Record(state, isOld: false);
        }

        Column[] columns = [Column.Of(sites[age].Name, ages), Labels("rating", ratings), Column.Of("true replacements", counts), Column.Of("true age", standing)];
        var records = Records.Simulated("simulated survey", [.. columns.UnionBy(sites.Columns, column => CellText.Key(column.Name))]);
        return Inspections.ReadSurvey(records, sites[age].Name, "rating", fit.Scale);
    }

    /// <summary>The same assets, times and covariates, with new ratings.</summary>
    public Observations Like(Observations like)
    {
        ArgumentNullException.ThrowIfNull(like);
        var archive = fit.ArchiveOf(like);
        return archive.Olds > 0 || (NeedsHistories && archive.Visits.Length > 0) ? Again(archive) : Pairs(fit.Bind(like));
    }

    /// <summary>Whole histories again. One with no known start keeps its first record.</summary>
    public Observations Again(Archive archive)
    {
        fit.RequireShares(archive);
        Visit[] visits = [.. archive.Visits];
        var (ages, shift) = (archive.Ages(), Layout.Readings.Olds - archive.Olds);
        var covariates = Covariates(archive.Records, [.. visits.Where((_, i) => archive.Follows(i + 1)).Select(visit => visit.Row)]);
        var (state, step, isUnderWay) = (0, -1, false);
        for (var i = 0; i < visits.Length; i++)
        {
            var visit = visits[i];
            (step, isUnderWay) = archive.Follows(i) ? (step + 1, isUnderWay) : (step, false);
            if (visit.IsBuilt || PairBinding.RepeatsBuild(archive, i))
            {
                (state, isUnderWay) = (0, isUnderWay || !visit.IsBuilt || !fit.Bound.Parts.StartsAtFirst);
            }
            else if (isUnderWay)
            {
                var age = double.IsNaN(ages[i - 1]) && fit.Design.HasAge ? throw NoAge(archive, visit) : ages[i - 1];
                var point = Factors.Point(archive.Records, visits[i - 1].Row, visit.Asset);
                state = Chain(point, covariates(step), age, visits[i - 1].Time).Advance(state, visit.Time - visits[i - 1].Time, random);
                visits[i] = visit with { Rating = Record(state, archive.IsOld(visit)) + (archive.IsOld(visit) ? 0 : archive.Olds) };
            }
            else if (archive.Follows(i + 1))
            {
                (state, isUnderWay) = (Behind(visit.Rating + shift) ?? throw Trellis.UnknownStart(archive, visit), true);
            }
        }

        return archive.Source is CriteriaInspections two
            ? two.Simulated(visits)
            : ((Inspections)archive.Source).With(Records.Simulated(Source, archive.Records.Columns), visits);
    }

    private Inspections Pairs(PairSet like)
    {
        var (pairs, names) = (like.Pairs, like.Archive.AssetNames);
        var seconds = pairs.Select((pair, i) =>
        {
            var chain = fit.Chain(Factors.Point(like.Archive.Records, pair.Row, pair.Asset >= 0 ? pair.Asset : i), like.TermsOf(i));
            return Record(chain.Advance(Behind(pair.From + like.CodeShift) ?? 0, pair.Interval, random), isOld: false);
        });
        Column[] columns =
        [
            Labels("from", pairs.Select(pair => pair.From)),
            Labels("to", [.. seconds]),
            Column.Of("interval", Array.ConvertAll(pairs, pair => pair.Interval)),
            .. names.Count == 0 ? Array.Empty<Column>() : [Column.Of("asset", pairs.Select(pair => names[pair.Asset]))],
        ];
        var records = WithCovariates(columns, like.Archive.Records, Array.ConvertAll(pairs, pair => pair.Row));
        return Inspections.ReadPairs(records, "from", "to", "interval", fit.Scale, names.Count == 0 ? null : "asset");
    }

    private static DeteriorationException NoAge(Archive archive, Visit visit) =>
        new($"Asset {archive.AssetNames[visit.Asset]} has no build date, and the model's rates depend on age, so it cannot be simulated.");

    private RatingChain Chain(double[] point, double[] covariates, double age, double time) => fit.Chain(point, fit.Design.At(covariates, age, time));

    private Func<int, double[]> Covariates(Records records, int[] rows)
    {
        var columns = Design.Build(records, fit.Design.Covariates, rows, strict: true).Columns;
        return place => Array.ConvertAll(columns, column => column[place]);
    }

    // The rating written for a hidden state, on the scale of the criteria in force.
    private int Record(int state, bool isOld)
    {
        var rating = Layout.States.RatingOf[state];
        rating = Layout.Shares.Find(RowKind.Misreading, rating) is { } misreading ? Draw(misreading) : rating;
        return isOld ? Draw(Layout.Shares.Find(RowKind.Conversion, rating)!) : rating;
    }

    // The hidden state behind a record that starts a history. Null if the fit does not know.
    private int? Behind(int code) => Layout.Shares.Find(RowKind.Start, code) switch
    {
        null => null,
        { Row.Columns: [var only] } when code >= Layout.Readings.Olds => only,
        var row => Draw(row),
    };

    private int Draw(ShareLayout.Placed row) => row.Row.Columns[random.Choose(shares.AsSpan(row.Offset, row.Row.Columns.Length))];

    private Column Labels(string name, IEnumerable<int> ratings) => Column.Of(name, ratings.Select(rating => fit.Scale.Labels[rating]));

    private Records WithCovariates(IEnumerable<Column> columns, Records source, int[] rows) => Records.Simulated(Source, [
        .. columns,
        .. fit.Design.Columns.DistinctBy(CellText.Key).Select(name => source[name] is var column && IsNumber(name)
            ? Column.Of(name, Array.ConvertAll(rows, column.Number))
            : Column.Of(name, rows.Select(column.Text)))]);

    private bool IsNumber(string column) => fit.Design.Covariates.FirstOrDefault(covariate => covariate.Name == column) is { Levels: null };
}
