using System.Diagnostics;
using Deterioration.Data;
using Deterioration.Ratings;
using Microsoft.Data.Analysis;

namespace Deterioration.Tests.Ratings.Combined;

/// <summary>msm's <c>cav</c> data, read from R, against what msm 1.7 finds with <c>center = FALSE</c>. Each test names msm's arguments.</summary>
public sealed class MsmTests
{
    private static readonly string? Cav = Export();
    private static readonly RatingModel Jumps = new RatingModel().WithJump(1, 4).WithJump(2, 4);

    [MsmFact]
    public void Fit_JumpsAndRepairs_HasMsmsLikelihood()
    {
        var data = Read();

        var (named, seen) = (WithRepairs(Jumps).Fit(data), new RatingModel().WithJumpsSeen().WithRepairsSeen().Fit(data));

        Assert.Equal(-1993.0435, named.LogLikelihood!.Value, 1e-4);
        Assert.Equal(named.Parameters.Select(each => each.Name), seen.Parameters.Select(each => each.Name));
        Assert.Equal(2, seen.DroppedMoves.Count);
    }

    // ematrix, obstrue = firstobs.
    [MsmFact]
    public void Fit_Misreading_HasMsmsLikelihood()
    {
        var fit = Jumps.WithMisreading(1, 2).WithMisreading(2, 1, 3).WithMisreading(3, 2).Fit(Read(built: "built"));

        Assert.Equal(-1977.3594, fit.LogLikelihood!.Value, 1e-4);
        Assert.Equal(0.1666, fit.Misreading()[2, 1].Value, 1e-4);
    }

    // covariates = ~dage, constraint = list(dage = c(1, 1, 2, 1, 1, 2, 1)).
    [MsmFact]
    public void Fit_SharedEffects_HasMsmsEstimates() => AssertAgrees(
        WithRepairs(Jumps).WithShared("dage").WithRepairCovariates("dage").Fit(Read()),
        -1987.532855, ("shared:dage", 0.009009, 0.003692), ("repair:dage", -0.015144, 0.011399));

    // pci = 4.5, its effects constrained by c(1, 2, 1, 2). msm takes a patient to be alive at the cut, so deaths are left out.
    [MsmFact]
    public void Fit_StepInTime_HasMsmsEstimates() => AssertAgrees(
        WithRepairs(new()).WithShared(Term.Since(4.5)).WithRepairCovariates(Term.Since(4.5)).Fit(Read(alive: true)),
        -1106.648862, ("shared:since(4.5)", 0.346947, 0.131801), ("repair:since(4.5)", -0.028738, 0.293737));

    // phase.states = 1, without deaths.
    [MsmFact]
    public void Fit_Phases_HasMsmsEstimates()
    {
        var fit = WithRepairs(new()).WithPhases(1).Fit(Read(alive: true, built: "built"));

        Assert.Equal(-1109.273938, fit.LogLikelihood!.Value, 1e-4);
        Assert.Equal(0.11728, fit["phase rate 1"].Estimate, 1e-3);
        Assert.Equal(0.09623, fit["early rate 1"].Estimate, 1e-4);
        Assert.Equal(0.21330, Math.Exp(fit["1:intercept"].Estimate), 1e-3);
    }

    private static RatingModel WithRepairs(RatingModel model) => model.WithRepair(2, 1).WithRepair(3, 2);

    private static void AssertAgrees(Fit fit, double logLikelihood, params (string Name, double Estimate, double Error)[] expected)
    {
        Assert.Equal(logLikelihood, fit.LogLikelihood!.Value, 1e-4);
        foreach (var (name, estimate, error) in expected)
        {
            Assert.Equal(estimate, fit[name].Estimate, 0.002 * error);
            Assert.Equal(error, fit[name].StandardError!.Value, 0.005 * error);
        }
    }

    private static Inspections Read(bool alive = false, string? built = null)
    {
        var rows = Cav!.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => Array.ConvertAll(line.Split(' '), cell => NumberText.Parse(cell.Trim())))
            .Where(row => !alive || row[2] < 4).ToList();
        string[] names = ["patient", "years", "state", "dage", "built"];
        var frame = new DataFrame(names.Select((name, c) => new DoubleDataFrameColumn(name, rows.Select(row => row[c]))));
        return Inspections.Read(frame, "patient", "years", "state", built: built);
    }

    private static string? Export()
    {
        const string Script = "write.table(with(msm::cav, cbind(PTNUM, years, state, dage, 0)), row.names = FALSE, col.names = FALSE)";
        try
        {
            using var r = Process.Start(new ProcessStartInfo("Rscript", ["-e", Script]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            return r.StandardOutput.ReadToEnd() is { Length: > 0 } rows ? rows : null;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    private sealed class MsmFactAttribute : FactAttribute
    {
        public MsmFactAttribute() => Skip = Cav is null ? "Needs R with msm (Debian's r-cran-msm), which holds the data." : null;
    }
}
