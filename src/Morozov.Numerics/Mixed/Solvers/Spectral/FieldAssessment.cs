using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>Completes a panel's outcomes from each lane's whole field, as a prior, a target or a probe needs.</summary>
internal sealed class FieldAssessment(VectorSet columns, Inversion inversion, SpectralPanel panel, CancellationToken cancellation)
{
    private readonly Assessment _assessment = new(inversion, cancellation);
    private readonly Realisation _realisation = new(inversion.Forward, inversion.Clean);
    private readonly Panel _fields = new(inversion.Forward.Size);
    private readonly double[] _data = new double[inversion.Forward.DataSize];
    private readonly double[] _v = new double[inversion.Forward.Size];

    public double OriginPenalty(int lane) => inversion.Forward.Discretisation.Given.IsEmpty ? 0 : Realise(lane).Penalty;

    public void Complete(int firstLane, int count, ResultSlots results, int firstSlot)
    {
        _fields.Values.Clear();
        panel.Adjoint.Values.CopyTo(_fields.Values);
        _fields.ScaleLanes(panel.OutsideFilters);
        columns.AddCombination(panel.Errors, columns.Count, _fields);
        for (var i = 0; i < count; i++)
        {
            var realisation = Realise(firstLane + i);
            _fields.GetLane(firstLane + i, _v);
            Vectors.AddScaled(_v, 1, realisation.Exact);
            inversion.Forward.Confine(_v);
            _assessment.Complete(realisation, _v, results, firstSlot + i);
        }
    }

    private Realisation Realise(int lane)
    {
        panel.Data.GetLane(lane, _data);
        _realisation.Set(_data);
        return _realisation;
    }
}
