using System.Buffers;
using Morozov.Studies.Catalog;
using Parquet;
using Parquet.Schema;

namespace Morozov.Reports.Exports;

/// <summary>The values of one column of a Parquet row group.</summary>
internal abstract class ParquetColumn
{
    public abstract Field Field { get; }

    public static ParquetColumn For(string name, CellKind kind) => kind switch
    {
        CellKind.WholeNumber => new Scalars<long>(new DataField<long?>(name)),
        CellKind.Number => new Scalars<double>(new DataField<double?>(name)),
        CellKind.Flag => new Scalars<bool>(new DataField<bool?>(name)),
        CellKind.Time => new Scalars<DateTime>(new DateTimeDataField(
            name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, unit: DateTimeTimeUnit.Micros, isNullable: true)),
        CellKind.Numbers => new Lists(name),
        _ => new Texts(new DataField<string>(name)),
    };

    public abstract void Add(object? cell);

    /// <summary>Writes the values, and forgets them.</summary>
    public abstract Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation);

    private static void Append<T>(ArrayBufferWriter<T> buffer, T value, int count = 1)
    {
        buffer.GetSpan(count)[..count].Fill(value);
        buffer.Advance(count);
    }

    private sealed class Scalars<T>(DataField data) : ParquetColumn where T : struct
    {
        private readonly ArrayBufferWriter<T?> _values = new();

        public override Field Field => data;

        public override void Add(object? cell) => Append(_values, (T?)cell);

        public override async Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation)
        {
            await group.WriteAsync<T>(data, _values.WrittenMemory, cancellationToken: cancellation);
            _values.ResetWrittenCount();
        }
    }

    private sealed class Texts(DataField data) : ParquetColumn
    {
        private readonly List<string?> _values = [];

        public override Field Field => data;

        public override void Add(object? cell) => _values.Add((string?)cell);

        public override async Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation)
        {
            await group.WriteAsync(data, _values);
            _values.Clear();
        }
    }

    private sealed class Lists : ParquetColumn
    {
        // Parquet's definition levels for an optional list of required values.
        private const int NullList = 0;
        private const int EmptyList = 1;
        private const int Value = 2;

        private readonly DataField _element = new DataField<double>("element");
        private readonly ArrayBufferWriter<double> _values = new();
        private readonly ArrayBufferWriter<int> _definitions = new();
        private readonly ArrayBufferWriter<int> _repetitions = new();

        public Lists(string name) => Field = new ListField(name, _element);

        public override Field Field { get; }

        public override void Add(object? cell)
        {
            Append(_repetitions, 0);
            if (cell is not double[] { Length: > 0 } values)
            {
                Append(_definitions, cell is null ? NullList : EmptyList);
                return;
            }

            _values.Write(values);
            Append(_definitions, Value, values.Length);
            Append(_repetitions, 1, values.Length - 1);
        }

        public override async Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation)
        {
            await group.WriteAllPartsAsync(
                _element, _values.WrittenMemory, _definitions.WrittenMemory, _repetitions.WrittenMemory, cancellation);
            _values.ResetWrittenCount();
            _definitions.ResetWrittenCount();
            _repetitions.ResetWrittenCount();
        }
    }
}
