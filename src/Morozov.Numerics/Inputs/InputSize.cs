using Morozov.Numerics.Fem;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>The counts of an unknown on the mesh that is solved.</summary>
/// <param name="Nodes">About its nodes; 1 if it is uniform.</param>
/// <param name="Dimension">That of its place.</param>
/// <param name="Lengths">How many lengths are tried.</param>
/// <param name="Changes">Whether it changes in time.</param>
/// <param name="IsInitial">Whether it is the initial state.</param>
internal readonly record struct UnknownSize(double Nodes, int Dimension, int Lengths, bool Changes, bool IsInitial);

/// <summary>The counts that decide what an <see cref="InputProblem"/> takes. Finding them assembles nothing.</summary>
/// <param name="Nodes">Of the mesh that is solved, after its halvings.</param>
/// <param name="Dimension">That of the mesh.</param>
/// <param name="Time">Null in a steady problem.</param>
/// <param name="Halvings">Of the user's mesh.</param>
/// <param name="Unknowns">All of them.</param>
internal sealed record InputSize(double Nodes, int Dimension, TimeGrid? Time, int Halvings, UnknownSize[] Unknowns)
{
    /// <summary>The sensors, pixels or observed nodes.</summary>
    public int Places { get; init; }

    /// <summary>In one frame.</summary>
    public int Readings { get; init; }

    /// <summary>The distinct times at which they were taken.</summary>
    public int Moments { get; init; }

    public int Tolerances { get; init; }

    /// <summary>Those to find.</summary>
    public int Numbers { get; init; }

    /// <summary>Whether the equation is linear.</summary>
    public bool IsLinear { get; init; } = true;

    /// <summary>With the totals of the unknowns.</summary>
    public int Probes { get; init; }

    /// <summary>Whether a probe is the greatest or the least of many nodes.</summary>
    public bool HasExtremes { get; init; }

    /// <summary>Whether a solution is compared with a truth.</summary>
    public bool HasTruth { get; init; }

    /// <summary>The sensors, or the patterns that stand for many of them.</summary>
    public int Channels => Math.Min(Places, Time is null ? PictureBasis.MostCandidates : PictureBasis.MostInTime);

    public bool IsCompressed => Places > (Time is null ? PictureBasis.MostSteady : PictureBasis.MostInTime);

    /// <summary>The numbers that a filter reads.</summary>
    public double Taps => IsCompressed ? (double)Moments * Channels : Readings;

    /// <summary>The mesh and the unknowns. The other counts are the caller's to add.</summary>
    public static InputSize Of(InputProblem problem)
    {
        var (mesh, time, halvings) = (problem.Equation.Mesh, problem.Equation.Time, problem.Halvings);
        var nodes = Subdivision.NodesAfter(mesh, halvings);
        var unknowns = Unknown.Complete(problem.Equation, problem.Unknowns);
        return new InputSize(nodes, mesh.Dimension, time, halvings, [.. unknowns.Select(Count)])
        {
            Numbers = problem.Numbers.Count,
            IsLinear = problem.Equation.IsLinear,
        };

        UnknownSize Count(Unknown unknown)
        {
            var isInitial = unknown.Kind == UnknownKind.Initial;
            var dimension = isInitial ? mesh.Dimension : unknown.Place[0].Count - 1;
            var own = unknown.Length is double.PositiveInfinity ? 1
                : isInitial ? nodes
                : unknown.Place.SelectMany(simplex => simplex.ToArray()).Distinct().Count() * Math.Pow(2, halvings * dimension);
            var changes = time is not null && !isInitial && unknown.Duration is not double.PositiveInfinity;
            var lengths = unknown.Length is null ? UnknownPrior.LengthCount : 1;
            return new UnknownSize(Math.Min(own, nodes), dimension, lengths, changes, isInitial);
        }
    }
}
