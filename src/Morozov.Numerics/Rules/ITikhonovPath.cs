namespace Morozov.Numerics.Rules;

/// <summary>E², and its derivative with respect to log ε.</summary>
internal readonly struct Residual(double squared, double slope)
{
    public readonly double Squared = squared;
    public readonly double Slope = slope;
}

/// <summary>
/// The squares of ‖u − u₀‖ and ‖ε du/dε‖ in V, and of the error: against the measured truth if there is one, or else in V.
/// </summary>
internal readonly struct PathNorms(double solution, double velocity, double error)
{
    public readonly double Solution = solution;
    public readonly double Velocity = velocity;
    public readonly double Error = error;
}

/// <summary>The minimisers u_ε of ‖Au − g‖² + ε‖u − u₀‖² for one data vector, as a rule sees them. E(ε) is ‖Au_ε − g‖.</summary>
internal interface ITikhonovPath
{
    PathTraits Traits { get; }

    /// <summary>E(∞): the norm of the data that the prior and the constraints leave.</summary>
    double Ceiling { get; }

    Residual ResidualAt(double epsilon);

    PathNorms NormsAt(double epsilon);

    /// <summary>Writes Cu_ε − f.</summary>
    void MisfitAt(double epsilon, Span<double> misfit);

    /// <summary>1 − Hᵢᵢ for each reading, where H is the hat matrix; null at an ε so small that rounding would decide it.</summary>
    double[]? ComplementsAt(double epsilon);
}

/// <summary>A path cannot vouch for its answer at the ε that it was asked for.</summary>
internal sealed class OutOfReachException(string message) : ArithmeticException(message);
