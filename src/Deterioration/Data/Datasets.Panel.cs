using Deterioration.Numerics;

namespace Deterioration.Data;

public static partial class Datasets
{
    /// <summary>
    /// Simulated inspections of 1,500 bridges from 2004 to 2025, with repairs and uneven years. Each is rated every second year, from 1 (best) to 5,
    /// and has a deck "area" in m². In a typical year the mean stays in ratings 1 to 4 are 8, 12, 12 and 10 years. Rating 3 is repaired to 2 at the rate
    /// 0.02, rating 4 to 2 at 0.08, and rating 5 to 1 at 0.25. Each year multiplies the rates of worsening and of repair by factors of its own,
    /// whose logs have the standard deviations 0.2 and 0.3, and from 2013 to 2015 a budget cut leaves a third of the repairs.
    /// </summary>
    /// <param name="seed">Another seed gives other years and other bridges.</param>
    /// <param name="bridgesDiffer">
    /// Gives each bridge one of 20 values of "district", and a "true factor" on its rates of worsening. That is the product of two lognormal
    /// factors of mean 1: the district's, whose log has the standard deviation 0.4, and the bridge's own, with 0.5.
    /// </param>
    public static Inspections SimulatedBridgePanel(int seed = 1, bool bridgesDiffer = false)
    {
        const int Bridges = 1500, Districts = 20, FirstYear = 2004, LastYear = 2025;
        var ofFactors = new RandomStream(seed, 1);
        var districts = Enumerable.Range(0, Districts).Select(_ => Factor(0.4)).ToList();
        var random = new RandomStream(seed);
        var years = Enumerable.Range(FirstYear, LastYear - FirstYear + 1)
            .Select(year => (Year: year, Worsening: Math.Exp(0.2 * random.Normal()), Repair: Math.Exp(0.3 * random.Normal()) / (year is >= 2013 and <= 2015 ? 3 : 1)))
            .ToList();
        var rows = new List<(string Bridge, double Year, double Rating, double Area, string District, double Factor)>();
        for (var bridge = 1; bridge <= Bridges; bridge++)
        {
            // A young stock, which has yet to settle.
            var (rating, area) = (random.Choose([0.45, 0.35, 0.15, 0.04, 0.01]), Math.Round(400 * Math.Exp(0.8 * random.Normal())));
            var district = (bridge - 1) * Districts / Bridges;
            var factor = districts[district] * Factor(0.5);
            foreach (var (year, worsening, repair) in years)
            {
                if ((year + bridge) % 2 == 0)
                {
                    rows.Add((FormattableString.Invariant($"B{bridge:0000}"), year, rating + 1, area, ((char)('A' + district)).ToString(), factor));
                }

                rating = AYearLater(rating, factor * worsening, repair, random);
            }
        }

        Column[] ofBridges = bridgesDiffer
            ? [Column.Of("district", rows.Select(row => row.District)), Column.Of("true factor", [.. rows.Select(row => row.Factor)])]
            : [];
        var table = Records.Simulated("simulated bridge panel", [
            Column.Of("bridge", rows.Select(row => row.Bridge)), Column.Of("year", [.. rows.Select(row => row.Year)]),
            Column.Of("rating", [.. rows.Select(row => row.Rating)]), Column.Of("area", [.. rows.Select(row => row.Area)]), .. ofBridges]);
        return Inspections.Read(table, "bridge", "year", "rating", RatingScale.Numbered(5));

        double Factor(double spread) => bridgesDiffer ? Math.Exp(spread * (ofFactors.Normal() - (spread / 2))) : 1;
    }

    private static int AYearLater(int rating, double worsening, double repair, RandomStream random)
    {
        ReadOnlySpan<double> hazards = [1 / 8.0, 1 / 12.0, 1 / 12.0, 1 / 10.0, 0], repairs = [0, 0, 0.02, 0.08, 0.25];
        for (var time = 0.0; ;)
        {
            var (down, up) = (worsening * hazards[rating], repair * repairs[rating]);
            time += random.Exponential() / (down + up);
            if (time > 1)
            {
                return rating;
            }

            rating = random.Uniform() * (down + up) < down ? rating + 1 : rating == 4 ? 0 : 1;
        }
    }
}
