using Deterioration.Data;

namespace Deterioration.Interactive.Commands;

/// <summary>The options for workbooks, dates and wide tables.</summary>
internal static class TableOptions
{
    public static readonly Option Sheet = new("--sheet", "NAME", "a workbook's sheet, by name or number (default: the only one with a table)");

    public static readonly Option Dates = new(
        "--dates", "day-first|month-first|year-first|fiscal|excel|numbers", "how to read dates such as 01/02/03 or 2009/10, and numbers that may be dates (default: detected)");

    public static readonly Option Wide = new("--wide", null, "the table has a column for each year or date: read these as the columns \"time\" and \"rating\"");

    public static DateStyle DateStyleOf(FitArguments arguments) => !arguments.Has(Dates) ? DateStyle.Detect : arguments.Choice(
        Dates,
        ("day-first", DateStyle.DayFirst), ("month-first", DateStyle.MonthFirst), ("year-first", DateStyle.YearFirst),
        ("fiscal", DateStyle.Fiscal), ("excel", DateStyle.Excel), ("numbers", DateStyle.Numbers));
}
