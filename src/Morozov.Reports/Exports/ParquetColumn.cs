using System.Buffers;
using Morozov.Studies.Catalog;
using Parquet;
using Parquet.Schema;

namespace Morozov.Reports.Exports;

/// <summary>The values of one column of a Parquet row group.</summary>
internal abstract class ParquetColumn
{
    public static Field FieldFor(string name, CellKind kind) => kind switch
    {
        CellKind.WholeNumber => new DataField<long?>(name),
        CellKind.Number => new DataField<double?>(name),
        CellKind.Flag => new DataField<bool?>(name),
        CellKind.Time => new DateTimeDataField(
            name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, unit: DateTimeTimeUnit.Micros, isNullable: true),
        CellKind.Numbers => new ListField(name, new DataField<double>("element")),
        _ => new DataField<string>(name),
    };

    public static ParquetColumn For(Field field) => field switch
    {
        ListField list => new Lists((DataField)list.Item),
        DataField<long?> data => new Scalars<long>(data),
        DataField<double?> data => new Scalars<double>(data),
        DataField<bool?> data => new Scalars<bool>(data),
        DateTimeDataField data => new Scalars<DateTime>(data),
        _ => new Texts((DataField)field),
    };

    /// <summary>Returns the values that this added, a null among them.</summary>
    public abstract int Add(object? cell);

    /// <summary>Writes the values, and forgets them.</summary>
    public abstract Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation);

    private static ReadOnlyMemory<T> Drain<T>(ArrayBufferWriter<T> buffer)
    {
        var written = buffer.WrittenMemory;
        buffer.ResetWrittenCount();
        return written;
    }

    /// <summary>Most cells of a study's export are null, and those cost one store.</summary>
    private class Scalars<T>(DataField data) : ParquetColumn where T : struct
    {
        private T[] _values = new T[16];
        private int[] _definitions = new int[16];
        private int _count, _rows;

        public override int Add(object? cell)
        {
            if (_rows == _definitions.Length)
            {
                Array.Resize(ref _values, 2 * _rows);
                Array.Resize(ref _definitions, 2 * _rows);
            }

            _definitions[_rows++] = cell is null ? 0 : 1;
            if (cell is not null)
                _values[_count++] = ValueOf(cell);
            return 1;
        }

        public override async Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation)
        {
            await group.WriteAllPartsAsync<T>(data, _values.AsMemory(0, _count), _definitions.AsMemory(0, _rows), null, cancellation);
            _count = _rows = 0;
        }

        protected virtual T ValueOf(object cell) => (T)cell;
    }

    private sealed class Texts(DataField data) : Scalars<ReadOnlyMemory<char>>(data)
    {
        protected override ReadOnlyMemory<char> ValueOf(object cell) => ((string)cell).AsMemory();
    }

    private sealed class Lists(DataField element) : ParquetColumn
    {
        // Parquet's definition levels for an optional list of required values.
        private const int NullList = 0;
        private const int EmptyList = 1;
        private const int Value = 2;

        private readonly ArrayBufferWriter<double> _values = new();
        private readonly ArrayBufferWriter<int> _definitions = new();
        private readonly ArrayBufferWriter<int> _repetitions = new();

        public override int Add(object? cell)
        {
            var values = (double[]?)cell;
            var levels = Math.Max(1, values?.Length ?? 0);
            _values.Write<double>(values);
            Append(_definitions, levels).Fill(values is null ? NullList : values is [] ? EmptyList : Value);
            var repetitions = Append(_repetitions, levels);
            repetitions.Fill(1);
            repetitions[0] = 0;
            return levels;
        }

        public override Task FlushAsync(ParquetRowGroupWriter group, CancellationToken cancellation) =>
            group.WriteAllPartsAsync(element, Drain(_values), Drain(_definitions), Drain(_repetitions), cancellation);

        private static Span<int> Append(ArrayBufferWriter<int> buffer, int count)
        {
            var added = buffer.GetSpan(count)[..count];
            buffer.Advance(count);
            return added;
        }
    }
}
