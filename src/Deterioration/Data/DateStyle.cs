namespace Deterioration.Data;

/// <summary>How to read the dates that could mean two things. Those such as 2021-08-31 and 31 Aug 2021 are read under any style.</summary>
public enum DateStyle
{
    /// <summary>Use the only reading that fits the whole column. If two fit, that is an error.</summary>
    Detect,

    /// <summary>01/02/03 is 1 February 2003.</summary>
    DayFirst,

    /// <summary>01/02/03 is 2 January 2003. 01/02 and 1.2002 are January 2002.</summary>
    MonthFirst,

    /// <summary>01/02/03 is 3 February 2001. 01/02, 2001/02 and 2001.2 are February 2001.</summary>
    YearFirst,

    /// <summary>Numbers are Excel's serial dates: 44439 is 31 August 2021.</summary>
    Excel,

    /// <summary>Numbers are never dates, however much they look like them.</summary>
    Numbers,

    /// <summary>2001/02 and 01/02 are the fiscal year that starts in 2001.</summary>
    Fiscal,
}
