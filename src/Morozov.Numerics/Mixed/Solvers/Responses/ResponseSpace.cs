using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Multipliers Λ that hold the answer to any of a few readings at any ε. That answer is u = A*(λ, y) for some y, where
/// (BV⁻¹Bᵀ + εM)λ = Mg − BV⁻¹CᵀOy. This equation is well conditioned, so its solutions for all ε span little more than a few vectors
/// for each reading. They are found from its residuals for random y, and the last, small residuals certify them.
/// </summary>
internal sealed class ResponseSpace
{
    /// <summary>The error of u over its norm. That norm may be as little as √ε times the norm of y.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>Once a residual fails, it is brought this far below the tolerance, so that those at other ε pass.</summary>
    private const double Margin = 0.1;

    private const int LowestDecade = -8, HighestDecade = 2, MostPasses = 5;

    /// <summary>Without smoothness, one factor at the first corrects every ε up to the second, and M those above.</summary>
    private const double LowPole = 1e-6, HighEpsilon = 0.3;

    private readonly AssembledOperator _forward;
    private readonly CancellationToken _cancellation;
    private readonly OrthonormalSet _multipliers;
    private readonly Dictionary<double, SparseLdl> _factors = [];
    private readonly List<double[]> _gram = [];
    private int _streams;

    /// <param name="forward">The operator.</param>
    /// <param name="loads">The multipliers that data may have.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ResponseSpace(AssembledOperator forward, IEnumerable<double[]> loads, CancellationToken cancellation)
    {
        (_forward, _cancellation, _multipliers) = (forward, cancellation, new OrthonormalSet(forward.M));
        Images = new VectorSet(forward.Size);
        foreach (var load in loads)
        {
            var panel = new Panel(forward.FreeCount);
            panel.SetLane(0, load);
            Append(panel, least: 1e-140);
        }

        LoadCount = Multipliers.Count;
    }

    /// <summary>Λ, orthonormal in M. The first span the loads.</summary>
    public VectorSet Multipliers => _multipliers.Columns;

    public int LoadCount { get; }

    /// <summary>A* of each.</summary>
    public VectorSet Images { get; }

    /// <summary>
    /// Tries one ε in each decade, and others in each pass, until a whole pass needs nothing. False if Λ would be too large.
    /// </summary>
    public bool Grow(int most)
    {
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var before = Multipliers.Count;
            for (var decade = LowestDecade; decade <= HighestDecade; decade++)
            {
                SolveHost.Report(
                    "finding the sensors' responses", pass > 0 ? 1 : (decade - LowestDecade) / (1.0 + HighestDecade - LowestDecade));
                var epsilon = Math.Pow(10, decade + (0.618 * pass % 1));
                var allowed = Tolerance * Math.Min(1, Math.Sqrt(epsilon));
                for (var added = Enrich(epsilon, allowed, 1); added > 0;)
                {
                    if (Multipliers.Count > most)
                        return false;
                    // While whole panels are needed, several share a factorisation.
                    added = Enrich(epsilon, Margin * allowed, added >= Panel.Width - LoadCount ? 1 + (_forward.ObservedCount / 64) : 1);
                }
            }

            if (Multipliers.Count == before)
                return true;
        }

        return false;
    }

    /// <summary>Adds what matters of the corrections for some panels of random readings. Returns how many the last panel added.</summary>
    private int Enrich(double epsilon, double allowed, int panels)
    {
        _cancellation.ThrowIfCancellationRequested();
        var (factor, corrections) = (InverseFactor(epsilon), new Panel?[panels]);
        var pole = _forward.Discretisation.HasOwnErrorNorm ? _forward.BandOf(epsilon).Shift : LowPole;
        if (epsilon <= HighEpsilon && !_factors.ContainsKey(pole))
            _factors[pole] = _forward.FactoriseEquation(pole, _cancellation);
        Team.For(panels, i => corrections[i] = Correction(epsilon, pole, factor, allowed, _streams + i));
        _streams += panels;
        return corrections.Select(correction => correction is null ? 0 : Append(correction, least: 0.5)).ToList()[^1];
    }

    /// <summary>Each lane's norm is its error over what is allowed. Null if none is above 1.</summary>
    private Panel? Correction(double epsilon, double pole, DenseMatrix factor, double allowed, int stream)
    {
        var (size, free, count) = (_forward.Size, _forward.FreeCount, Multipliers.Count);
        Panel u = RandomImages(stream), weighted = new(size), projected = new(count), half = new(count), y = new(count);
        _forward.V.Multiply(u, weighted);
        Images.Dots(weighted, count, projected);
        Vectors.Scale(projected.Values, -1, projected.Values);
        for (var j = 0; j < LoadCount; j++)
            projected[j, j] += 1;
        factor.MultiplyAdd(projected.Values, half.Values);
        factor.MultiplyAdd(half.Values, y.Values, isTransposed: true);

        // The residual, with its sign turned: Bu + M(ελ − g).
        Images.AddCombination(y, count, u);
        Vectors.Scale(y.Values, epsilon, y.Values);
        for (var j = 0; j < LoadCount; j++)
            y[j, j] -= 1;
        Panel residual = new(free), correction = new(free);
        Multipliers.AddCombination(y, count, correction);
        _forward.M.Multiply(correction, residual);
        _forward.B.MultiplyAdd(u.Values, residual.Values);

        Correct(epsilon, pole, residual, correction);
        double[] errors = new double[Panel.Width], norms = new double[Panel.Width];
        correction.Dots(residual, errors);
        _forward.M.Multiply(correction, residual);
        correction.Dots(residual, norms);
        correction.ScaleLanes([.. errors.Zip(norms, (error, norm) => norm > 0 ? Math.Sqrt(Math.Abs(error) / norm) / allowed : 0)]);
        return errors.Max(Math.Abs) > allowed * allowed ? correction : null;
    }

    /// <summary>V⁻¹CᵀOy, of norm 1. The first lanes are left to the loads.</summary>
    private Panel RandomImages(int stream)
    {
        var data = new Panel(_forward.DataSize);
        CounterRandom.Fill(data.Slice(_forward.FreeCount, _forward.ObservedCount), stream);
        var (u, load) = Adjoint(data);
        var squares = new double[Panel.Width];
        u.Dots(load, squares);
        u.ScaleLanes([.. squares.Select((square, lane) => lane >= LoadCount && square > 0 ? 1 / Math.Sqrt(square) : 0)]);
        return u;
    }

    private (Panel Images, Panel Loads) Adjoint(Panel data)
    {
        Panel images = new(_forward.Size), loads = new(_forward.Size);
        _forward.Transposed.Multiply(data, loads);
        loads.Values.CopyTo(images.Values);
        _forward.SolutionFactor(_cancellation).Solve(images);
        return (images, loads);
    }

    private DenseMatrix InverseFactor(double epsilon)
    {
        var matrix = new DenseMatrix(_gram.Count, _gram.Count);
        for (var i = 0; i < _gram.Count; i++)
        {
            _gram[i].CopyTo(matrix[i]);
            matrix[i, i] += epsilon;
        }

        return SignedCholesky.InverseFactor(matrix.Transpose()) ?? throw RefinedSystem.TooIllConditioned();
    }

    /// <summary>±(BV⁻¹Bᵀ + σM)⁻¹ times the residual, for a σ that stands for ε.</summary>
    private void Correct(double epsilon, double pole, Panel residual, Panel correction)
    {
        if (epsilon > HighEpsilon)
        {
            Vectors.Scale(correction.Values, 1 / epsilon, residual.Values);
            _forward.MultiplierFactor.Solve(correction);
            return;
        }

        var factor = _factors[pole];
        var both = new Panel(factor.Size);
        residual.Values.CopyTo(both.Slice(_forward.Size, residual.Rows));
        factor.Solve(both);
        Vectors.Scale(correction.Values, 1 / pole, both.Slice(_forward.Size, residual.Rows));
    }

    private int Append(Panel panel, double least)
    {
        var (added, data) = (_multipliers.Append(panel, least), new Panel(_forward.DataSize));
        panel.Values.CopyTo(data.Values);
        var (images, loads) = Adjoint(data);
        Images.Add(images, added);
        var products = new Panel(Images.Count);
        Images.Dots(loads, Images.Count, products);
        for (var lane = 0; lane < added; lane++)
        {
            _gram.Add(new double[_gram.Count + 1]);
            products.GetLane(lane, _gram[^1]);
        }

        return added;
    }
}
