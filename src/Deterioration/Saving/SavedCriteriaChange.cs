using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;

namespace Deterioration.Saving;

/// <summary>The model and data of a <see cref="CriteriaChangeFit"/>. A conversion with no pattern is unknown.</summary>
[SavedAs("criteria-change")]
internal sealed record SavedCriteriaChange(
    SavedHazards Hazards, SavedScale OldScale, IReadOnlyList<SavedCriteriaChange.Row>? Pattern, IReadOnlyList<SavedCriteriaChange.Statement> Statements,
    IReadOnlyList<LeftOutRows> LeftOut, SavedCriteriaChange.Archive? Data) : SavedModel
{
    public static SavedCriteriaChange Of(CriteriaChangeFit fit)
    {
        var conversion = fit.Bound.Parts.Conversion!;
        return new(SavedHazards.Of(fit), SavedScale.Of(fit.OldScale), Row.Of(conversion), Statement.Of(conversion), fit.LeftOut, Archive.Of(fit));
    }

    public static ConversionChoice Conversion(IReadOnlyList<Row>? pattern, IReadOnlyList<Statement> statements) =>
        new(pattern?.Select(row => (row.Rating, row.Old)).ToList()) { Statements = [.. statements.Select(statement => statement.Restore())] };

    public override Fit Restore(Estimation estimation)
    {
        var (parts, oldScale) = (new RatingParts(Hazards.Choice()) { Conversion = Conversion(Pattern, Statements) }, OldScale.Restore());
        return new CriteriaChangeFit(Hazards.Bind(parts, Data?.Restore(oldScale, Hazards.Scale.Restore()), LeftOut, null, oldScale), estimation);
    }

    internal sealed record Row(string Rating, string[] Old)
    {
        public static List<Row>? Of(ConversionChoice conversion) => conversion.Pattern?.Select(row => new Row(row.Rating, row.Old)).ToList();
    }

    internal sealed record Statement(ShareKind Kind, string Rating, string[] Ratings, double[] Values)
    {
        public static Statement[] Of(ConversionChoice conversion) => [.. conversion.Statements.Select(from =>
            new Statement(from.Kind, from.Rating.ToString(), [.. from.Values.Select(each => each.Rating.ToString())], [.. from.Values.Select(each => each.Value)]))];

        public ShareStatement Restore() => new(Kind, Rating, [.. Ratings.Zip(Values, (rating, value) => ((Rating)rating, value))]);
    }

    internal sealed record Archive(
        IReadOnlyList<LeftOutRows> LeftOut, IReadOnlyList<string> Warnings, bool Dates, IReadOnlyList<string> Assets, SavedVisits Visits, string[] UsedColumns, SavedRecords Table)
    {
        /// <summary>A fit's data, if they are under two criteria.</summary>
        public static Archive? Of(RatingFit fit) => fit.Pairs?.Archive.Source is not CriteriaInspections data ? null : new(
            data.LeftOut, data.Warnings, data.Histories.AreDates, data.Histories.AssetNames, SavedVisits.Of(data.Visits), data.UsedColumns,
            SavedRecords.Of(data.Records, fit.Design.Columns, data.Visits.Select(visit => visit.Row)));

        public CriteriaInspections Restore(RatingScale oldScale, RatingScale scale)
        {
            var visits = Visits.Restore(oldScale.Count + scale.Count, Assets.Count, Table.Rows);
            return new(Table.Restore(), oldScale, scale, new Histories(visits, Assets, Dates), UsedColumns, LeftOut, Warnings);
        }
    }
}
