using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The products of e − z with some fields and with itself, in the norm of errors. A prior that is the readings' mean moves z from one
/// realisation to the next, but only along one line.
/// </summary>
internal sealed class ExactProducts
{
    private readonly double _cleanIntegral;
    private readonly (double[] OnFields, double Squared) _exact;
    private readonly (double[] OnFields, double Squared) _drift;
    private readonly double _cross;

    public ExactProducts(ForwardOperator forward, CleanData clean, VectorSet fields)
    {
        var (norm, drift) = (forward.Discretisation.ErrorNorm, new double[forward.Size]);
        Vectors.Scale(drift, -1 / forward.ObservedMeasure, clean.Origin?.Slope ?? drift);
        (double[], double) Products(double[] vector)
        {
            var load = norm.Times(vector);
            return (Array.ConvertAll(Indices.All(fields.Count), j => Vectors.Dot(fields[j], load)), Vectors.Dot(vector, load));
        }

        (_exact, _drift) = (Products(clean.ShiftedExact!), Products(drift));
        (_cleanIntegral, _cross) = (forward.Integral(clean.Data), norm.Inner(clean.ShiftedExact, drift));
    }

    /// <summary>Writes the products with the fields for readings of a given integral, and returns the square.</summary>
    public double Analyse(double integral, Span<double> onFields)
    {
        var shift = integral - _cleanIntegral;
        _exact.OnFields.CopyTo(onFields);
        Vectors.AddScaled(onFields, shift, _drift.OnFields);
        return _exact.Squared + (shift * ((2 * _cross) + (shift * _drift.Squared)));
    }
}
