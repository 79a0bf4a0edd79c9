using Microsoft.Data.Analysis;

namespace Deterioration.Data;

public sealed partial class Inspections
{
    /// <summary>Reads several files, such as one for each year, as one history. If each name holds a year, the column "file_year" gives it.</summary>
    public static Inspections Read(
        IEnumerable<string> files, string asset, string time, string rating, RatingScale? scale = null, string? built = null, ReadOptions? options = null) =>
        Read(Records.Read(files, options), asset, time, rating, scale, built);

    /// <summary>Reads histories from a wide table: one asset a row, and a column of ratings for each year or date.</summary>
    /// <param name="file">A delimited text file or an Excel workbook.</param>
    /// <param name="asset">The column that identifies the asset.</param>
    /// <param name="rating">What the ratings' columns are called apart from their year: "deck" for deck_2015, deck_2017. Omit it for 2015, 2017.</param>
    /// <param name="scale">The ratings, best first. By default, whole numbers with the lowest best.</param>
    /// <param name="built">A column of build dates, at which each asset is taken to have had the best rating.</param>
    /// <param name="options">How to read the file.</param>
    public static Inspections ReadWide(
        string file, string asset, string? rating = null, RatingScale? scale = null, string? built = null, ReadOptions? options = null) =>
        Read(file, asset, WideTable.Time, rating ?? WideTable.Rating, scale, built, (options ?? ReadOptions.Default) with { Wide = true });

    /// <summary>Reads histories from a wide data frame, as from a file.</summary>
    public static Inspections ReadWide(
        DataFrame frame, string asset, string? rating = null, RatingScale? scale = null, string? built = null, ReadOptions? options = null) =>
        Read(frame, asset, WideTable.Time, rating ?? WideTable.Rating, scale, built, (options ?? ReadOptions.Default) with { Wide = true });

    /// <summary>
    /// Reads FHWA's yearly National Bridge Inventory files, in any of their layouts, as one history. The covariates are "traffic" (vehicles a day),
    /// "trucks" (percent), "area" (m²), "material", "built", "rebuilt" and "renewed" (years), and "state".
    /// </summary>
    /// <param name="files">Two or more files. A name may hold * or ?.</param>
    /// <param name="component">Whose rating to follow.</param>
    /// <param name="scale">By default <see cref="RatingScale.Nbi"/>.</param>
    /// <param name="options">How to read the files.</param>
    public static Inspections ReadNbi(
        IEnumerable<string> files, BridgeComponent component = BridgeComponent.Deck, RatingScale? scale = null, ReadOptions? options = null)
    {
        var how = (options ?? ReadOptions.Default).Checked();
        var records = FileSet.Read(files, path => TableFile.Read(path, how, allItems: false) is { UsualScale: not null } inventory
            ? inventory
            : throw new DeteriorationException(
                $"{Path.GetFileName(path)} is not a delimited file of the National Bridge Inventory, nor in its fixed-width or SNBI layout: "
                + "its header should name STRUCTURE_NUMBER_008 and DATE_OF_INSPECT_090, or B.ID.01 and B.C.01."));
        return Read(records, Inventory.Structure, Inventory.Inspected, component.ToString(), scale);
    }

    /// <summary>Reads the National Bridge Inventory files that a name with * or ? stands for: "nbi/MD*.txt".</summary>
    public static Inspections ReadNbi(string files, BridgeComponent component = BridgeComponent.Deck, RatingScale? scale = null, ReadOptions? options = null) =>
        ReadNbi([files], component, scale, options);
}
