using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>A path that takes one data vector after another, and gives whole fields.</summary>
internal interface IFieldPath : ITikhonovPath
{
    void Start(Realisation realisation);

    /// <summary>Writes v_ε = u_ε − z, or its limit at infinity if ε is null.</summary>
    void SolutionAt(double? epsilon, Span<double> solution);

    /// <summary>
    /// Writes E at each ε of the curve, and the error too unless <paramref name="errors"/> is empty. NaN where it has ended.
    /// </summary>
    void Curves(Span<double> discrepancies, Span<double> errors);
}
