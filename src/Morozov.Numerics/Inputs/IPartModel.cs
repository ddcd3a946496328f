using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>What another model makes of the same unknowns.</summary>
/// <param name="Cause">What is different.</param>
/// <param name="On">A model with the nodes of <paramref name="Field"/>.</param>
/// <param name="Readings">The change of each reading.</param>
/// <param name="Probes">That of each probe but the extremes.</param>
/// <param name="Field">That of u.</param>
internal sealed record OtherModel(string Cause, ForwardModel On, double[] Readings, double[] Probes, double[] Field)
{
    public const string Mesh = "mesh";
}

/// <summary>
/// A part as a solve sees it: linear, or linearised at its answer. Inputs are a matrix of nodal values for each unknown, and then one
/// row with the step of each number that is to be found.
/// </summary>
internal interface IPartModel
{
    /// <summary>The one whose nodes the fields and the inputs have.</summary>
    ForwardModel Model { get; }

    /// <summary>What a field costs, in nodes times steps of a linear problem.</summary>
    double Cost { get; }

    /// <summary>How many changes to <see cref="Respond"/> to at once.</summary>
    int Batch { get; }

    /// <summary>Whether there are any <see cref="Others"/>.</summary>
    bool HasOthers { get; }

    /// <summary>The sizes of some readings, of which those that are NaN are left out.</summary>
    /// <exception cref="Equations.DivergedException">The iteration of a non-linear problem does not settle.</exception>
    SizeFit Fit(double[] values, double? sigma, double? offset, CancellationToken cancellation);

    /// <summary>The last fit again, with the sizes that it now names.</summary>
    /// <exception cref="Equations.DivergedException">It does not settle, and the part is left as it was.</exception>
    SizeFit Settle(SizeFit fit, CancellationToken cancellation);

    double[] Field(DenseMatrix[] inputs, CancellationToken cancellation);

    /// <summary>What each of some small changes adds to u, level by level. The next level may overwrite the slices.</summary>
    IEnumerable<double[][]> Respond(DenseMatrix[][] changes, CancellationToken cancellation);

    /// <summary>The mesh before its last halving, and each of the part's numbers moved by one deviation.</summary>
    IEnumerable<OtherModel> Others(DenseMatrix[] inputs, double[] field, CancellationToken cancellation);
}
