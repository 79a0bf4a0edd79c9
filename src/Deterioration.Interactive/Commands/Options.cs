namespace Deterioration.Interactive.Commands;

/// <summary>The options that several models share. One that belongs to a single model is defined in its <see cref="ModelCommand"/>.</summary>
internal static class Options
{
    public static readonly Option Asset = Option.Column("--asset", "identifies the asset");
    public static readonly Option Time = Option.Column("--time", "the date or time of the inspection");
    public static readonly Option Rating = Option.Column("--rating", "the rating found");
    public static readonly Option Built = Option.Column("--built", "the build date, at which the asset had the best rating");
    public static readonly Option Event = Option.Column("--event", "whether the row is a failure");
    public static readonly Option Failure = new("--failure", "LABELS", "the --event values that mean a failure (default: 1,true,yes)");
    public static readonly Option Count = Option.Column("--count", "how many like rows the row stands for");
    public static readonly Option Ratings = new("--ratings", "LABELS", "the scale, best first; a bar merges labels: \"9,8,7,6,5,4|3|2|1|0\" (default: whole numbers, the lowest best)");
    public static readonly Option Covariates = new("--covariates", "COLUMNS", "for every rating, \"traffic,area\", or rating by rating, \"1=area;2=traffic,area\"");

    public static readonly Option TimeScale = new("--time-scale", "NUMBER", "divide the file's times by this: 365.25 turns days into years");
    public static readonly Option Strict = new("--strict", null, "refuse an unusable row, instead of leaving it out and counting it");
    public static readonly Option Encoding = new("--encoding", "NAME", "utf-8, shift_jis, 1250 and so on (default: detected)");
    public static readonly Option Delimiter = new("--delimiter", "CHARACTER", "between cells: a character, tab or space (default: detected)");
    public static readonly Option DecimalMark = new("--decimal-mark", ".|,", "the decimal mark (default: detected)");
    public static readonly Option HeaderRow = new("--header-row", "ROW", "the row of column names, or 0 for none (default: detected)");
    public static readonly Option Conflicts = new("--conflicts", "worst|best|first|last|leave-out|refuse", "which of an asset's different ratings at one time counts (default: worst)");

    public static readonly Option Method = new("--method", "mle|bayes|nuts|gibbs", "maximum likelihood (default), the best exact sampler for the case, NUTS, or the paper's sampler");
    public static readonly Option Level = new("--level", "SHARE", "the level of the intervals (default: 0.95)");
    public static readonly Option Errors = new("--errors", "ordinary|clustered", "the errors that the intervals of mle use; clustered needs --asset (default: ordinary)");

    public static readonly Option PriorSd = new("--prior-sd", "NUMBER", "the standard deviation of a normal prior, of mean 0, on every coefficient");
    public static readonly Option Chains = new("--chains", "COUNT", "the number of chains (default: 4)");
    public static readonly Option TargetAcceptance = new("--target-acceptance", "SHARE", "what NUTS tunes its step for; raise it against divergences (default: 0.8)");
    public static readonly Option Warmup = new("--warmup", "COUNT", "the iterations that each chain discards (default: 500)");
    public static readonly Option Draws = new("--draws", "COUNT", "the draws that each chain keeps (default: 1000)");
    public static readonly Option Seed = new("--seed", "NUMBER", "the same seed gives the same draws (default: 1)");
    public static readonly Option Threads = new("--threads", "COUNT", "the most chains to run at once (default: one for each processor)");

    public static readonly Option Json = new("--json", null, "give the result as one JSON object");
    public static readonly Option Report = new("--report", "FILE.html", "write a page with the data, the fit and its charts, which needs no network");
    public static readonly Option PicturesOnly = new("--pictures-only", null, "make the charts of --report pictures, which saves 3.6 MB");
    public static readonly Option Save = new("--save", "FILE", "save the fit, for Fit.Load(FILE) in a notebook or a program");
    public static readonly Option Name = new("--name", "NAME", "in a notebook, the variable that takes the fit (default: fit)");
    public static readonly Option Help = new("--help", null, "list the options; after a model's name, only its own");

    /// <summary>For any file.</summary>
    public static readonly Option[] Reading = [TimeScale, Strict, Encoding, Delimiter, DecimalMark, HeaderRow, TableOptions.Sheet, TableOptions.Dates, TableOptions.Wide];

    public static readonly Option[] Estimation = [Method, Level];

    public static readonly Option[] Sampling = [PriorSd, Chains, Warmup, Draws, Seed, Threads, TargetAcceptance];

    public static readonly Option[] Output = [Json, Report, PicturesOnly, Save, Name, Help];

    /// <summary>Those that every model takes.</summary>
    public static readonly Option[] Common = [.. Reading, .. Estimation, .. Sampling, .. Output];
}
