using BitFaster.Caching.Lru;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>A linear part with no number to find, on its finest mesh. All solves share it, from any number of threads.</summary>
internal sealed class LinearPart : IPartModel
{
    /// <summary>Frames that lack other readings have filters of their own. Most files have one pattern, and a stray other.</summary>
    private const int RememberedPatterns = 3;

    private readonly DiscretePart _part;

    /// <summary>On the mesh before the last halving, if there is one. Tolerances are tried on it, at a fraction of the cost.</summary>
    private readonly ForwardModel _coarse;
    private readonly (string Name, ForwardModel Model, SparseMatrix Matrix, SparseMatrix Storage)[] _moved;
    private readonly ModalResponses _responses;
    private readonly ReadingDesign _whole;
    private readonly ClassicLru<string, ReadingDesign> _partial = new(RememberedPatterns);

    public LinearPart(DiscretePart part, CancellationToken cancellation)
    {
        // The other models are assembled beside the first, whose responses take longest.
        var (problem, models) = ((_part = part).Problem, new ForwardModel[2 + part.Problem.Tolerances.Count]);
        ModalResponses? responses = null;
        SharedLoop.For(models.Length, i =>
        {
            if (i == 0)
            {
                models[0] = part.Assemble(problem, part.Halvings, cancellation);
                responses = ModalResponses.Of(models[0], UnknownPrior.AllOf(models[0]), part.Rows.Readings, null, [], cancellation);
            }
            else if (i > 1 || part.Halvings > 0)
            {
                var other = i == 1 ? problem : problem.Tolerances[i - 2].Apply(problem);
                models[i] = part.Assemble(other, Math.Max(0, part.Halvings - 1), cancellation);
            }
        });
        (Model, _coarse, _responses) = (models[0], models[Math.Sign(part.Halvings)], responses!);
        _moved = [.. problem.Tolerances.Zip(models[2..], (tolerance, other) => (
            tolerance.Name, other, other.Form.Matrix.Plus(_coarse.Form.Matrix, -1), other.Form.Storage.Plus(_coarse.Form.Storage, -1)))];
        _whole = new ReadingDesign(_responses, [.. part.Rows.Readings.Select(_ => true)], null, cancellation);
    }

    public ForwardModel Model { get; }

    public double Cost => (double)Model.Space.Size * Model.Levels * Model.Substeps;

    public int Batch => ForwardModel.BatchOf((double)Model.Levels * Model.Inputs.Sum(map => map.Nodes.Length));

    public bool HasOthers => _coarse != Model || _moved.Length > 0;

    public long Bytes => Model.Bytes + (_coarse == Model ? 0 : _coarse.Bytes) + _responses.Bytes + _whole.Bytes
        + _moved.Sum(one => one.Model.Bytes + one.Matrix.Bytes + one.Storage.Bytes) + _partial.Sum(entry => entry.Value.Bytes);

    public SizeFit Fit(double[] values, double? sigma, double? offset, CancellationToken cancellation)
    {
        var isUsed = Array.ConvertAll(values, value => !double.IsNaN(value));
        var design = Indices.Where(isUsed, false) is [_, ..] missing
            ? _partial.GetOrAdd(string.Join(' ', missing), _ => new ReadingDesign(_responses, isUsed, null, cancellation))
            : _whole;
        return SizeFit.Of(design, design.Read(values, values, _responses.Known!), sigma, offset, jumps: null, cancellation);
    }

    public SizeFit Settle(SizeFit fit, CancellationToken cancellation) => fit;

    public double[] Field(DenseMatrix[] inputs, CancellationToken cancellation) => Model.Field(inputs, cancellation);

    public IEnumerable<double[][]> Respond(DenseMatrix[][] changes, CancellationToken cancellation) => Model.Respond(changes, cancellation);

    public IEnumerable<OtherModel> Others(DenseMatrix[] inputs, double[] field, CancellationToken cancellation)
    {
        DenseMatrix[] restricted = [.. inputs.Zip(_coarse.Inputs, (values, map) => values.Block(0, values.Rows, 0, map.Nodes.Length))];
        var u = _coarse == Model ? field : _coarse.Field(restricted, cancellation);
        var (sensors, probes) = (_coarse.AtSensors(u), _coarse.Probes.Of(u, restricted));
        double[] Readings(double[] atSensors) => _part.Rows.Timing.Times(Vectors.Mix(1, atSensors, -1, sensors));
        if (_coarse != Model)
        {
            var readings = _part.Rows.Timing.Times(Vectors.Mix(1, sensors, -1, Model.AtSensors(field)));
            var change = Vectors.Mix(1, u, -1, ForwardModel.Restrict(field, Model.Levels, _coarse.Space.Size));
            yield return new(OtherModel.Mesh, _coarse, readings, Vectors.Mix(1, probes, -1, Model.Probes.Of(field, inputs)), change);
        }

        foreach (var batch in _moved.Chunk(_coarse.Batch))
        {
            var starts = Array.ConvertAll(batch, one => Vectors.Mix(1, one.Model.Known.Start(), -1, _coarse.Known.Start()));
            Forcing At(int level) =>
                Forcing.Join([.. batch.Select(one => Tangent(one.Model, one.Matrix, one.Storage, restricted, u, level))]);
            var changes = _coarse.Whole(_coarse.Respond(batch.Length, Lanes.Join(starts), At, cancellation));
            foreach (var ((name, other, _, _), change) in batch.Zip(changes))
            {
                var ofProbes = Vectors.Mix(1, other.Probes.Of(u, restricted), -1, probes);
                Vectors.AddScaled(ofProbes, 1, _coarse.Probes.OfChange(change));
                yield return new(
                    name, _coarse, Readings(Vectors.Mix(1, other.AtSensors(u), 1, _coarse.AtSensors(change))), ofProbes, change);
            }
        }
    }

    /// <summary>To first order the change of u obeys the model's own equation, with the load δℓ − δA u − δM u′.</summary>
    private Forcing Tangent(ForwardModel other, SparseMatrix matrix, SparseMatrix storage, DenseMatrix[] inputs, double[] field, int level)
    {
        var (size, step) = (_coarse.Space.Size, _coarse.Time?.Step ?? 0);
        var moved = other.Known.ForcingAt(level * step).Plus(other.ForcingOf([inputs], level));
        var change = moved.Plus(_coarse.Known.ForcingAt(level * step).Plus(_coarse.ForcingOf([inputs], level)), -1);
        Vectors.AddScaled(change.Load, -1, matrix.Times(field.AsSpan(level * size, size)));
        var (before, after) = (Math.Max(0, level - 1), Math.Min(_coarse.Levels - 1, level + 1));
        var rise = Vectors.Mix(1, field.AsSpan(after * size, size), -1, field.AsSpan(before * size, size));
        if (after > before)
            Vectors.AddScaled(change.Load, -1 / ((after - before) * step), storage.Times(rise));
        return change;
    }
}
