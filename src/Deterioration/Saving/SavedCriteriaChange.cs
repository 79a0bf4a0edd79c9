using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="CriteriaChangeFit"/>. A conversion with no pattern is unknown.</summary>
internal sealed record SavedCriteriaChange(
    SavedHazards Hazards, SavedScale OldScale, IReadOnlyList<SavedCriteriaChange.Row>? Pattern, IReadOnlyList<SavedCriteriaChange.Statement> Statements,
    IReadOnlyList<LeftOutRows> LeftOut, SavedCriteriaChange.Archive? Data) : SavedModel
{
    public static SavedCriteriaChange Of(CriteriaChangeFit fit)
    {
        var conversion = fit.Model.Conversion;
        var archive = fit.Histories?.Source is not { } data ? null : new Archive(
            data.LeftOut, data.Warnings, data.Histories.AreDates, data.Histories.AssetNames, SavedVisits.Of(data.Visits), data.UsedColumns,
            SavedRecords.Of(data.Records, fit.Design.Covariates.Select(covariate => covariate.Name), data.Visits.Select(visit => visit.Row)));
        return new(
            SavedHazards.Of(fit.Model.Choice, fit.Design), SavedScale.Of(fit.OldScale), conversion.Pattern?.Select(row => new Row(row.Rating, row.Old)).ToList(),
            [.. conversion.Statements.Select(Statement.Of)], fit.LeftOut, archive);
    }

    public override Fit Restore(Estimation estimation)
    {
        var (choice, design) = Hazards.Restore();
        var conversion = new ConversionChoice(Pattern?.Select(row => (row.Rating, row.Old)).ToList()) { Statements = [.. Statements.Select(statement => statement.Restore())] };
        var pattern = conversion.Bind(OldScale.Restore(), design.Scale);
        var histories = Data is null ? null : HistorySet.Bind(Data.Restore(pattern), design, pattern, LeftOut);
        return new CriteriaChangeFit(new(conversion, choice), design, new ShareLayout(pattern, histories?.Starts ?? [], design.Dimension), estimation, histories);
    }

    internal sealed record Row(string Rating, string[] Old);

    internal sealed record Statement(ShareKind Kind, string Rating, string[] Ratings, double[] Values)
    {
        public static Statement Of(ShareStatement from) =>
            new(from.Kind, from.Rating.ToString(), [.. from.Values.Select(each => each.Rating.ToString())], [.. from.Values.Select(each => each.Value)]);

        public ShareStatement Restore() => new(Kind, Rating, [.. Ratings.Zip(Values, (rating, value) => ((Rating)rating, value))]);
    }

    internal sealed record Archive(
        IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, bool Dates, IReadOnlyList<string> Assets, SavedVisits Visits, string[] UsedColumns, SavedRecords Table)
    {
        public CriteriaInspections Restore(ConversionPattern pattern)
        {
            var visits = Visits.Restore(pattern.OldScale.Count + pattern.Scale.Count, Assets.Count, Table.Rows);
            return new(Table.Restore(), pattern.OldScale, pattern.Scale, new Histories(visits, Assets, Dates), UsedColumns, LeftOut, Warnings);
        }
    }
}
