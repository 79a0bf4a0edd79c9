namespace Deterioration.Data;

/// <summary>How to read the dates that could mean two things. Those such as 2021-08-31 and 31 Aug 2021 are read under any style.</summary>
public enum DateStyle
{
    /// <summary>Use the only order of day and month that fits the whole column. If two fit, that is an error.</summary>
    Detect,

    /// <summary>01/02/03 is 1 February 2003.</summary>
    DayFirst,

    /// <summary>01/02/03 is 2 January 2003.</summary>
    MonthFirst,

    /// <summary>01/02/03 is 3 February 2001.</summary>
    YearFirst,

    /// <summary>Numbers are Excel's serial dates: 44439 is 31 August 2021.</summary>
    Excel,

    /// <summary>Numbers are never dates, however much they look like them.</summary>
    Numbers,
}
