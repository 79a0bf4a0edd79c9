namespace Deterioration.Data;

/// <summary>One column of <see cref="Records"/>. Cells are parsed when asked for.</summary>
internal abstract class Column(string name)
{
    public string Name { get; } = name;

    public abstract int Count { get; }

    /// <summary>A column of numbers, in which NaN is a missing value.</summary>
    public static Column Of(string name, double[] values) => new NumberColumn(name, values);

    /// <summary>A column of single-precision numbers, each read as its shortest decimal.</summary>
    public static Column OfSingles(string name, IEnumerable<float?> values) =>
        new NumberColumn(name, [.. values.Select(value => NumberText.Parse(Frames.Text(value)))], exactBelow: 1 << 24);

    public static Column Of(string name, IEnumerable<string?> cells)
    {
        var builder = new TextColumn.Builder();
        foreach (var cell in cells)
        {
            builder.Add(cell);
        }

        return builder.Build(name, default);
    }

    /// <summary>The cell's text, without the spaces around it.</summary>
    public abstract string Text(int row);

    /// <summary>The cell as a finite number, or NaN.</summary>
    public abstract double Number(int row);

    /// <summary>Whether the cell is a whole number too large for the type that held it, so that its last digits may be lost.</summary>
    public virtual bool IsRounded(int row) => false;

    /// <summary>Whether the cell is empty or holds a missing-value mark.</summary>
    public bool IsMissing(int row) => CellText.IsMissing(Text(row));

    /// <summary>Every cell as a finite number, or NaN.</summary>
    public double[] Numbers()
    {
        var numbers = new double[Count];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Number(row);
        }

        return numbers;
    }

    /// <summary>The distinct texts in order of appearance, and each row's place among them: -1 for a missing value. For ids and groups.</summary>
    public (int[] Codes, IReadOnlyList<string> Names) Distinct()
    {
        var codes = new int[Count];
        var names = new List<string>();
        var known = new Dictionary<string, int>(StringComparer.Ordinal);
        for (var row = 0; row < codes.Length; row++)
        {
            var text = Text(row);
            if (!known.TryGetValue(text, out codes[row]))
            {
                var plain = CellText.Plain(text);
                if (!known.TryGetValue(plain, out codes[row]))
                {
                    known[plain] = codes[row] = CellText.IsMissing(plain) ? -1 : names.Count;
                    names.AddRange(codes[row] < 0 ? [] : [text]);
                }

                known[text] = codes[row];
            }
        }

        return (codes, names);
    }

    private sealed class NumberColumn(string name, double[] values, double exactBelow = 1L << 53) : Column(name)
    {
        public override int Count => values.Length;

        public override string Text(int row) => double.IsNaN(values[row]) ? "" : NumberText.Write(values[row]);

        public override double Number(int row) => double.IsFinite(values[row]) ? values[row] : double.NaN;

        public override bool IsRounded(int row) => Math.Abs(values[row]) >= exactBelow;
    }
}
