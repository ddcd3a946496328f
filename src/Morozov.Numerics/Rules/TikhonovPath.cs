namespace Morozov.Numerics.Rules;

/// <summary>E², and its derivative with respect to log ε.</summary>
internal readonly struct Residual(double squared, double slope)
{
    public readonly double Squared = squared;
    public readonly double Slope = slope;
}

/// <summary>The squares of ‖u‖, ‖ε du/dε‖ and ‖u − exact‖, in V.</summary>
internal readonly struct PathNorms(double solution, double velocity, double error)
{
    public readonly double Solution = solution;
    public readonly double Velocity = velocity;
    public readonly double Error = error;
}

/// <summary>The solutions u_ε of one data vector, as a rule sees them.</summary>
internal interface ITikhonovPath
{
    /// <summary>E(∞): the norm of the data that the constraints leave.</summary>
    double Ceiling { get; }

    Residual ResidualAt(double epsilon);

    PathNorms NormsAt(double epsilon);
}
