using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;

namespace Morozov.Numerics.Inputs;

/// <summary>How the answer would change if the model were another.</summary>
/// <param name="Cause">What is different.</param>
/// <param name="Probes">The change of each probe at each level.</param>
/// <param name="Inputs">That of each unknown; null unless fields were asked for.</param>
/// <param name="Field">That of u, on the other model's nodes; the same.</param>
internal sealed record AnswerChange(string Cause, double[] Probes, DenseMatrix[]? Inputs, double[]? Field);

/// <summary>
/// The errors that the model itself may have: its mesh's, and each of its numbers'. Another model turns the same unknowns into other
/// readings and other probes. The answer then changes by those of the probes, less what the estimate makes of those of the readings.
/// Nothing is fitted to the data, since a number that is fitted together with a flux shrinks both.
/// </summary>
internal sealed class ModelErrors
{
    public const string Mesh = "mesh";

    private readonly ForwardModel _model;
    private readonly ForwardModel? _coarse;
    private readonly SparseMatrix _timing;
    private readonly (string Name, ForwardModel Model, SparseMatrix Matrix, SparseMatrix Storage)[] _moved;

    /// <param name="model">The one that is solved.</param>
    /// <param name="coarse">The same before its last halving; null with none.</param>
    /// <param name="timing">Takes the sensors at the levels to the readings.</param>
    /// <param name="cancellation">Stops the assembly.</param>
    public ModelErrors(ForwardModel model, ForwardModel? coarse, SparseMatrix timing, CancellationToken cancellation)
    {
        (_model, _coarse, _timing) = (model, coarse, timing);
        _moved = [.. model.Problem.Tolerances.Select(tolerance =>
        {
            var other = new ForwardModel(model.Problem with { Equation = tolerance.Moved }, model.Sensors, model.Substeps, cancellation);
            return (tolerance.Name, other, other.Form.Matrix.Plus(model.Form.Matrix, -1), other.Form.Storage.Plus(model.Form.Storage, -1));
        })];
    }

    public bool IsEmpty => _coarse is null && _moved.Length == 0;

    public long Bytes => (_coarse?.Bytes ?? 0) + _moved.Sum(one => one.Model.Bytes + one.Matrix.Bytes + one.Storage.Bytes);

    /// <param name="posterior">The answer.</param>
    /// <param name="field">Its u.</param>
    /// <param name="withFields">Whether the changes of u and of the unknowns are wanted too.</param>
    /// <param name="cancellation">Stops the solves.</param>
    public IEnumerable<AnswerChange> Changes(AveragedPosterior posterior, double[] field, bool withFields, CancellationToken cancellation)
    {
        var (inputs, probes) = (posterior.Inputs, _model.Probes.Of(field, posterior.Inputs));
        if (_coarse is not null)
        {
            DenseMatrix[] restricted = [.. inputs.Zip(_coarse.Inputs, (values, map) => values.Block(0, values.Rows, 0, map.Nodes.Length))];
            var other = _coarse.Field(restricted, cancellation);
            yield return Answer(
                Mesh, _coarse, Vectors.Mix(1, _coarse.AtSensors(other), -1, _model.AtSensors(field)),
                Vectors.Mix(1, _coarse.Probes.Of(other, restricted), -1, probes), other);
        }

        foreach (var batch in _moved.Chunk(_model.Batch))
        {
            var starts = Array.ConvertAll(batch, one => Vectors.Mix(1, one.Model.Known.Start(), -1, _model.Known.Start()));
            var changes = _model.Respond(starts, level => [.. batch.Select(one => Tangent(one.Model, one.Matrix, one.Storage, field, level))], cancellation);
            foreach (var ((name, other, _, _), change) in batch.Zip(changes))
            {
                var direct = Vectors.Mix(1, other.Probes.Of(field, inputs), -1, probes);
                yield return Answer(name, _model, _model.AtSensors(change), Vectors.Mix(1, direct, 1, _model.Probes.OfChange(change)), Vectors.Mix(1, field, 1, change));
            }
        }

        AnswerChange Answer(string cause, ForwardModel on, double[] atSensors, double[] ofProbes, double[] otherField)
        {
            var estimate = posterior.Best.Estimate(posterior.Design.Compress(_timing.Times(atSensors)));
            Vectors.AddScaled(ofProbes, -1, estimate.Probes);
            if (!withFields && _model.Probes.Extremes.Length == 0)
                return new AnswerChange(cause, ofProbes, null, null);
            var correction = posterior.Sum([(posterior.Best, estimate, -1)]);
            Vectors.AddScaled(otherField, 1, ForwardModel.Restrict(_model.Respond([correction], cancellation)[0], on.Levels, on.Space.Size));
            Vectors.AddScaled(ofProbes, 1, on.Probes.WithExtremes(new double[probes.Length], otherField));
            Vectors.AddScaled(ofProbes, -1, _model.Probes.WithExtremes(new double[probes.Length], field));
            return new AnswerChange(cause, ofProbes, correction, Vectors.Mix(1, otherField, -1, ForwardModel.Restrict(field, on.Levels, on.Space.Size)));
        }
    }

    /// <summary>To first order the change of u obeys the model's own equation, with the load δℓ − δA u − δM u′.</summary>
    private Forcing Tangent(ForwardModel other, SparseMatrix matrix, SparseMatrix storage, double[] field, int level)
    {
        var (size, step) = (_model.Space.Size, _model.Time?.Step ?? 0);
        var (moved, own) = (other.Known.ForcingAt(level * step), _model.Known.ForcingAt(level * step));
        var load = Vectors.Mix(1, moved.Load, -1, own.Load);
        Vectors.AddScaled(load, -1, matrix.Times(field.AsSpan(level * size, size)));
        var (before, after) = (Math.Max(0, level - 1), Math.Min(_model.Levels - 1, level + 1));
        if (after > before && storage.Values.Length > 0)
            Vectors.AddScaled(load, -1 / ((after - before) * step), storage.Times(Vectors.Mix(1, field.AsSpan(after * size, size), -1, field.AsSpan(before * size, size))));
        return new Forcing(load, own.Values is null ? null : Vectors.Mix(1, moved.Values, -1, own.Values));
    }
}
