using BitFaster.Caching.Lru;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;

namespace Morozov.Numerics.Inputs;

/// <summary>A linear part with no number to find, on its finest mesh. All solves share it, from any number of threads.</summary>
internal sealed class LinearPart : IPartModel
{
    /// <summary>Frames that lack other readings have filters of their own. Most files have one pattern, and a stray other.</summary>
    private const int RememberedPatterns = 3;

    private readonly DiscretePart _part;
    private readonly ForwardModel? _coarse;
    private readonly (string Name, ForwardModel Model, SparseMatrix Matrix, SparseMatrix Storage)[] _moved;
    private readonly ModalResponses _responses;
    private readonly ReadingDesign _whole;
    private readonly ClassicLru<string, ReadingDesign> _partial = new(RememberedPatterns);

    public LinearPart(DiscretePart part, CancellationToken cancellation)
    {
        (_part, Model) = (part, part.Assemble(part.Problem, part.Halvings, cancellation));
        _coarse = part.Halvings > 0 ? part.Assemble(part.Problem, part.Halvings - 1, cancellation) : null;
        _moved = [.. part.Problem.Tolerances.Select(tolerance =>
        {
            var other = part.Assemble(tolerance.Apply(part.Problem), part.Halvings, cancellation);
            return (tolerance.Name, other, other.Form.Matrix.Plus(Model.Form.Matrix, -1), other.Form.Storage.Plus(Model.Form.Storage, -1));
        })];
        _responses = ModalResponses.Of(Model, UnknownPrior.AllOf(Model), part.Rows.Readings, null, [], cancellation);
        _whole = new ReadingDesign(_responses, [.. part.Rows.Readings.Select(_ => true)], null, cancellation);
    }

    public ForwardModel Model { get; }

    public double Cost => (double)Model.Space.Size * Model.Levels * Model.Substeps;

    public bool HasOthers => _coarse is not null || _moved.Length > 0;

    public long Bytes => Model.Bytes + (_coarse?.Bytes ?? 0) + _moved.Sum(one => one.Model.Bytes + one.Matrix.Bytes + one.Storage.Bytes)
        + _responses.Bytes + _whole.Bytes + _partial.Sum(entry => entry.Value.Bytes);

    public SizeFit Fit(double[] values, double? sigma, double? offset, CancellationToken cancellation)
    {
        var isUsed = Array.ConvertAll(values, value => !double.IsNaN(value));
        var design = Indices.Where(isUsed, false) is [_, ..] missing
            ? _partial.GetOrAdd(string.Join(' ', missing), _ => new ReadingDesign(_responses, isUsed, null, cancellation))
            : _whole;
        return SizeFit.Of(design, design.Read(values, values, _responses.Known!), sigma, offset, cancellation);
    }

    public SizeFit Settle(SizeFit fit, CancellationToken cancellation) => fit;

    public double[] Field(DenseMatrix[] inputs, CancellationToken cancellation) => Model.Field(inputs, cancellation);

    public double[][] Respond(DenseMatrix[][] changes, CancellationToken cancellation) => Model.Respond(changes, cancellation);

    public IEnumerable<OtherModel> Others(DenseMatrix[] inputs, double[] field, CancellationToken cancellation)
    {
        var (sensors, probes) = (Model.AtSensors(field), Model.Probes.Of(field, inputs));
        double[] Readings(double[] atSensors) => _part.Rows.Timing.Times(Vectors.Mix(1, atSensors, -1, sensors));
        if (_coarse is not null)
        {
            DenseMatrix[] restricted = [.. inputs.Zip(_coarse.Inputs, (values, map) => values.Block(0, values.Rows, 0, map.Nodes.Length))];
            var other = _coarse.Field(restricted, cancellation);
            var change = Vectors.Mix(1, _coarse.Probes.Of(other, restricted), -1, probes);
            yield return new OtherModel(OtherModel.Mesh, _coarse, Readings(_coarse.AtSensors(other)), change, other);
        }

        foreach (var batch in _moved.Chunk(Model.Batch))
        {
            var starts = Array.ConvertAll(batch, one => Vectors.Mix(1, one.Model.Known.Start(), -1, Model.Known.Start()));
            var changes = Model.Respond(
                starts, level => [.. batch.Select(one => Tangent(one.Model, one.Matrix, one.Storage, inputs, field, level))], cancellation);
            foreach (var ((name, other, _, _), change) in batch.Zip(changes))
            {
                var ofProbes = Vectors.Mix(1, other.Probes.Of(field, inputs), -1, probes);
                Vectors.AddScaled(ofProbes, 1, Model.Probes.OfChange(change));
                var atSensors = Vectors.Mix(1, other.AtSensors(field), 1, Model.AtSensors(change));
                yield return new OtherModel(name, Model, Readings(atSensors), ofProbes, Vectors.Mix(1, field, 1, change));
            }
        }
    }

    /// <summary>To first order the change of u obeys the model's own equation, with the load δℓ − δA u − δM u′.</summary>
    private Forcing Tangent(ForwardModel other, SparseMatrix matrix, SparseMatrix storage, DenseMatrix[] inputs, double[] field, int level)
    {
        var (size, step) = (Model.Space.Size, Model.Time?.Step ?? 0);
        var moved = other.Known.ForcingAt(level * step).Plus(other.ForcingOf(inputs, level));
        var change = moved.Plus(Model.Known.ForcingAt(level * step).Plus(Model.ForcingOf(inputs, level)), -1);
        Vectors.AddScaled(change.Load, -1, matrix.Times(field.AsSpan(level * size, size)));
        var (before, after) = (Math.Max(0, level - 1), Math.Min(Model.Levels - 1, level + 1));
        var rise = Vectors.Mix(1, field.AsSpan(after * size, size), -1, field.AsSpan(before * size, size));
        if (after > before)
            Vectors.AddScaled(change.Load, -1 / ((after - before) * step), storage.Times(rise));
        return change;
    }
}
