using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>The items of FHWA's 1995 Coding Guide, under the names in its yearly files.</summary>
internal sealed partial class CodingGuideItems : InventoryItems
{
    public const string State = "STATE_CODE_001";
    public const string RecordType = "RECORD_TYPE_005A";
    public const string Structure = "STRUCTURE_NUMBER_008";
    public const string Built = "YEAR_BUILT_027";
    public const string Traffic = "ADT_029";
    public const string ApproachWidth = "APPR_WIDTH_MT_032";
    public const string Material = "STRUCTURE_KIND_043A";
    public const string Length = "STRUCTURE_LEN_MT_049";
    public const string Width = "DECK_WIDTH_MT_052";
    public const string Deck = "DECK_COND_058";
    public const string Superstructure = "SUPERSTRUCTURE_COND_059";
    public const string Substructure = "SUBSTRUCTURE_COND_060";
    public const string Culvert = "CULVERT_COND_062";
    public const string Inspected = "DATE_OF_INSPECT_090";
    public const string Rebuilt = "YEAR_RECONSTRUCTED_106";
    public const string Trucks = "PERCENT_ADT_TRUCK_109";

    private static readonly string[] Ratings = [Deck, Superstructure, Substructure, Culvert];
    private static readonly string[] Used =
        [.. Ratings, State, RecordType, Structure, Built, Traffic, ApproachWidth, Material, Length, Width, Inspected, Rebuilt, Trucks];

    private static readonly string[] Kinds =
        ["other", "concrete", "concrete", "steel", "steel", "prestressed concrete", "prestressed concrete", "timber", "masonry", "aluminium or iron"];

    private readonly Column? recordType;

    private CodingGuideItems(Records table)
        : base(table) => recordType = Find(RecordType);

    public override string Unwanted => "a route under a structure, not the structure";

    public override Column? StateCode => Find(State);

    public override Column? StructureNumber => Find(Structure);

    public override Column? DateCode => Find(Inspected);

    public override Column? YearBuilt => Find(Built);

    /// <summary>The items of a table that has item 90, or else item 8 and a rating. Otherwise null.</summary>
    public static CodingGuideItems? In(Records table)
    {
        var items = new CodingGuideItems(table);
        var hasRatedStructures = items.StructureNumber is not null && Ratings.Any(name => items.Named(name) is not null);
        return hasRatedStructures || items.DateCode is not null ? items : null;
    }

    /// <summary>Whether a column is one of those that we use.</summary>
    public static bool IsItem(string name) => Array.Exists(Used, item => Key(name) == Key(item) || HasNumberOf(name, item));

    /// <summary>Whether a column is one of the condition or appraisal ratings, items 58 to 72.</summary>
    public static bool IsRating(string name) => RatingNumber().IsMatch(Key(name));

    /// <summary>Item 90 is MMYY, often without its leading zero. The inventory began in 1968.</summary>
    public static DateTime? Month(double code) => code is >= 100 and < 1300 && double.IsInteger(code)
        ? DateText.Date(((int)code % 100) + (code % 100 < 68 ? 2000 : 1900), (int)code / 100, 15)
        : null;

    public override bool IsWanted(int row) =>
        recordType is null || recordType.Number(row) == 1 || Unquote(recordType.Text(row)) is "1" || recordType.IsMissing(row);

    public override Column? Rating(BridgeComponent component) => Find(Ratings[(int)component]);

    // A cell that someone has made a date of already stays as it is. Any other number is marked, so that it cannot pass as a time.
    public override Func<int, string>? Dates() => DateCode is not { } codes ? null : row => codes.Number(row) switch
    {
        0 => "",
        var code when Month(code) is { } month => Frames.Text(month),
        var code when double.IsNaN(code) || code >= 19_000_101 => codes.Text(row),
        _ => $"MMYY {codes.Text(row)}",
    };

    public override InventoryNumbers Numbers() => new(
        NumbersIn(Find(Traffic)), NumbersIn(Find(Trucks)), Area(Find(Length), Find(Width), Find(ApproachWidth)), NumbersIn(Find(Rebuilt)));

    public override Func<int, string>? Materials() =>
        Find(Material) is { } kinds ? row => kinds.Number(row) is >= 0 and <= 9 and var kind ? Kinds[(int)kind] : "" : null;

    // Programs change the case, and turn underscores into points or spaces.
    private static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

    private static bool HasNumberOf(string name, string item) =>
        name.EndsWith(item[item.LastIndexOf('_')..], StringComparison.OrdinalIgnoreCase);

    // Once item 8 shows what the table is, an item's number is enough: DECK_058 is item 58.
    private Column? Find(string item) =>
        Named(item) ?? (Named(Structure) is null ? null : Table.Columns.FirstOrDefault(column => HasNumberOf(column.Name, item)));

    private Column? Named(string item) => Table.Columns.FirstOrDefault(column => Key(column.Name) == Key(item));

    [GeneratedRegex("0(5[89]|6[0-9]|7[0-2])$")]
    private static partial Regex RatingNumber();
}
