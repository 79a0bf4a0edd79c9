using System.Reflection;
using Microsoft.Data.Analysis;
using Parquet;
using Parquet.Schema;

namespace Deterioration.Data;

/// <summary>Reads and writes flat Parquet tables. Only this class names the library, so it is loaded only for such a file.</summary>
internal static class ParquetFile
{
    private const int GroupRows = 1 << 20;

    public static Records Read(Stream stream, string source, ReadOptions options)
    {
        try
        {
            var columns = Wait(() => ReadColumns(stream, source));
            var table = Records.From(source, columns, options);
            return new Records(source, columns, options, row => table.Where(row)) { Reading = $"{source} was read as a Parquet table." };
        }

        // The library has no exception of its own: a damaged file can raise any.
        catch (Exception error) when (error is not DeteriorationException)
        {
            throw new DeteriorationException($"{source} is a Parquet file that is damaged, or of a kind that cannot be read. Export it as CSV.", error);
        }
    }

    /// <summary>Writes numbers, dates and truth values as such, and anything else as text.</summary>
    public static void Write(DataFrame frame, Stream stream) => Wait(async () =>
    {
        DataField[] fields = [.. frame.Columns.Select(column => new DataField(column.Name, StoredType(column.DataType), isNullable: true))];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        for (var start = 0L; start < frame.Rows.Count; start += GroupRows)
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in frame.Columns.Zip(fields))
            {
                var cells = column[start, (int)Math.Min(GroupRows, column.Length - start)];
                await (StoredType(column.DataType) == typeof(string)
                    ? group.WriteAsync(field, [.. cells.Select(cell => cell is null ? null : Frames.Text(cell))])
                    : Call<Task>(nameof(WriteValues), field, group, field, cells));
            }
        }

        return fields;
    });

    // On another thread, so that a caller's synchronisation context cannot deadlock.
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    // The library's methods are generic in a column's type, which only the file knows.
    private static T Call<T>(string method, DataField field, params object[] arguments) =>
        (T)typeof(ParquetFile).GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(field.ClrType).Invoke(null, arguments)!;

    private static Type StoredType(Type type) => (type.IsPrimitive && type != typeof(char)) || type == typeof(DateTime) ? type : typeof(string);

    private static Task WriteValues<T>(ParquetRowGroupWriter group, DataField field, IReadOnlyList<object?> cells)
        where T : struct => group.WriteAsync<T>(field, new ReadOnlyMemory<T?>([.. cells.Select(cell => (T?)cell)]));

    private static async Task<List<Column>> ReadColumns(Stream stream, string source)
    {
        await using var reader = await ParquetReader.CreateAsync(stream, leaveStreamOpen: true);
        var rows = reader.RowGroups.Sum(group => group.RowCount);
        if (rows == 0)
        {
            throw new DeteriorationException($"{source} has no rows of data.");
        }

        Limits.CheckTable(source, rows, reader.Schema.Fields.Count);
        return [.. reader.Schema.Fields.Select(field => ReadColumn(reader, field, (int)rows))];
    }

    private static Column ReadColumn(ParquetReader reader, Field field, int rows)
    {
        // Lists, structures and bytes, such as a geometry, are of no use to a model. They keep their names and numbers.
        if (field is not DataField { IsArray: false } data || data.ClrType == typeof(byte[]) || data.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            return new ColumnView(field.Name, rows, _ => default);
        }

        if (data.ClrType == typeof(double))
        {
            return Column.Of(field.Name, [.. Values<double>(reader, data).Select(value => value ?? double.NaN)]);
        }

        if (data.ClrType == typeof(float))
        {
            return Column.OfSingles(field.Name, Values<float>(reader, data));
        }

        var isText = data.ClrType == typeof(string) || data.ClrType == typeof(ReadOnlyMemory<char>);
        return Column.Of(field.Name, isText ? Strings(reader, data) : Call<IEnumerable<string>>(nameof(Texts), data, reader, data));
    }

    private static IEnumerable<string> Texts<T>(ParquetReader reader, DataField field)
        where T : struct => Values<T>(reader, field).Select(value => Frames.Text(value));

    private static IEnumerable<string?> Strings(ParquetReader reader, DataField field) =>
        ByGroup<string?>(reader, (group, cells) => group.ReadAsync(field, cells));

    private static IEnumerable<T?> Values<T>(ParquetReader reader, DataField field)
        where T : struct => field.IsNullable
        ? ByGroup<T?>(reader, (group, cells) => group.ReadAsync<T>(field, cells))
        : ByGroup<T>(reader, (group, cells) => group.ReadAsync<T>(field, cells)).Select(value => (T?)value);

    private static IEnumerable<T> ByGroup<T>(ParquetReader reader, Func<ParquetRowGroupReader, Memory<T>, ValueTask> read) =>
        Enumerable.Range(0, reader.RowGroupCount).SelectMany(index =>
        {
            using var group = reader.OpenRowGroupReader(index);
            var cells = new T[group.RowCount];
            read(group, cells).AsTask().GetAwaiter().GetResult();
            return cells;
        });
}
