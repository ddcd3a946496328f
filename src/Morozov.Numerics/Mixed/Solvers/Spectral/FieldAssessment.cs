using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>Completes a panel's outcomes from each lane's whole field, as a prior, a target or a probe needs.</summary>
internal sealed class FieldAssessment(ReducedModel model, Inversion inversion, SpectralPanel panel, CancellationToken cancellation)
{
    private readonly Assessment _assessment = new(inversion, cancellation);
    private readonly Realisation _realisation = new(inversion.Forward, inversion.Clean);
    private readonly Panel _fields = new(inversion.Forward.Size);
    private readonly double[] _data = [.. inversion.Clean.Data];
    private readonly double[] _v = new double[inversion.Forward.Size];

    public double OriginPenalty(Panel noise, int lane) => inversion.Forward.Discretisation.Given.IsEmpty ? 0 : Realise(noise, lane).Penalty;

    public void Complete(Panel noise, int firstLane, int count, ResultSlots results, int firstSlot)
    {
        if (model.IsComplete)
            _fields.Values.Clear();
        else
            panel.AdjointField(cancellation).ScaleLanes(panel.OutsideFilters, _fields);
        model.Columns!.AddCombination(panel.Errors, model.ColumnCount, _fields);
        for (var i = 0; i < count; i++)
        {
            var realisation = Realise(noise, firstLane + i);
            _fields.GetLane(firstLane + i, _v);
            Vectors.AddScaled(_v, 1, realisation.Exact);
            inversion.Forward.Confine(_v);
            _assessment.Complete(realisation, _v, results, firstSlot + i);
        }
    }

    private Realisation Realise(Panel noise, int lane)
    {
        var readings = _data.AsSpan(inversion.Forward.FreeCount);
        noise.GetLane(lane, readings);
        Vectors.AddScaled(readings, 1, inversion.Clean.Data.AsSpan(inversion.Forward.FreeCount));
        _realisation.Set(_data);
        return _realisation;
    }
}
