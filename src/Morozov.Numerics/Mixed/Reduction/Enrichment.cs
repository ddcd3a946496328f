using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed;

/// <summary>A subspace, and its estimated error over the tolerance that was asked for.</summary>
internal sealed record SubspaceFit(Subspace Subspace, double Excess);

/// <summary>
/// Grows a subspace until it answers some demands at some ε: solve in it, correct from the full problem's residual, and add the
/// corrections' leading singular vectors. The corrections' size is also the estimate of the error, so the last round is a certificate.
/// </summary>
internal sealed class Enrichment(SeparableOperator full, Corrector corrector, CancellationToken cancellation)
{
    /// <summary>A direction this far below the leading one waits for a later round, which may find it unnecessary.</summary>
    private const double LeastShare = 0.03;

    /// <summary>Most of an error in u comes from the multiplier's functions, so one of u's own must account for this share of it.</summary>
    private const double LeastSolutionShare = 0.05;

    /// <summary>The last round aims this far below the tolerance, and no farther.</summary>
    private const double Aim = 0.15;

    /// <summary>The factor of the reduced system stays below so many entries, and its blocks below so many rows.</summary>
    private const double MostEntries = 75e6, MostRows = 900;

    private const int MostRounds = 40;

    private readonly SeparableMatrices _matrices = full.Matrices;

    /// <summary>A round adds at most half as many vectors as the panels have lanes.</summary>
    private int Panels => Math.Clamp(1 + (_matrices.Sensors!.Count / 3), 2, 8);

    public static int MostWidth(int levels) => (int)Math.Min(MostRows, Math.Sqrt(2 * MostEntries / levels));

    /// <param name="start">What to add to; null for nothing.</param>
    /// <param name="epsilons">Where the demands must be met in each round.</param>
    /// <param name="demands">None may be zero.</param>
    public SubspaceFit Fit(Subspace? start, Func<int, double[]> epsilons, Demand[] demands)
    {
        var (subspace, worst) = (start, 1.0);
        for (var round = 0; ; round++)
        {
            var (tried, byEpsilon) = (epsilons(round), new Correction[epsilons(round).Length][]);
            Team.For(tried.Length, i =>
                byEpsilon[i] = corrector.Correct(subspace, tried[i], Solve(subspace, tried[i], demands), (round * tried.Length) + i));
            var excess = subspace is null ? double.NaN : byEpsilon.Max(Size);
            if (subspace is not null && (excess <= 1 || round == MostRounds || subspace.Width >= MostWidth(_matrices.Levels)))
                return new SubspaceFit(subspace, excess);
            worst = excess > worst ? excess : worst;
            SolveHost.Report("reducing the problem", worst > 1 ? 1 - (Math.Log(excess) / Math.Log(worst)) : 0);
            var larger = Extend(subspace, [.. byEpsilon.SelectMany(all => all)], excess);
            if (larger.Width == subspace?.Width)
                return new SubspaceFit(subspace, excess);
            subspace = larger;
        }
    }

    private Subspace Extend(Subspace? subspace, Correction[] corrections, double excess)
    {
        var (space, share) = (_matrices.Space, subspace is null ? LeastShare : Math.Max(LeastShare, Aim / excess));
        var multiplierNorm = space.Diffusion.Plus(space.Inertia, Math.Pow(Math.PI / _matrices.Time.End, 2));
        var multipliers = Extend(subspace?.Multipliers, multiplierNorm, [.. corrections.Select(one => one.Multiplier)], share, 0);
        var solutions = Extend(
            Include(subspace?.Solutions, multipliers, subspace?.Multipliers.Count ?? 0), space.Norm,
            [.. corrections.Select(one => one.Solution)], share, subspace is null ? 0 : Math.Max(LeastSolutionShare * excess, Aim / 2));
        return solutions.Count > 0 && multipliers.Count > 0
            ? new Subspace(full, solutions, multipliers)
            : throw new OutOfReachException("The sensors read nothing but values that are imposed. Move them, or remove a condition.");
    }

    private Answer[] Solve(Subspace? subspace, double epsilon, Demand[] demands)
    {
        if (subspace is null)
            return Array.ConvertAll(demands, demand => new Answer(demand, [], [], 1));
        var (small, system) = (subspace.Matrices, new LevelSystem(subspace.Matrices, epsilon, cancellation));
        var split = small.V.RowCount;
        return Array.ConvertAll(demands, demand =>
        {
            double[] load = new double[system.Size], solution = new double[system.Size];
            Vectors.Scale(load.AsSpan(0, split), small.Sensors!.Weight, small.Spread.Times(demand.Readings));
            if (demand.Load is { } onSolution)
                Vectors.AddScaled(load.AsSpan(0, split), 1, Subspace.Restrict(subspace.Solutions, onSolution));
            if (demand.EquationLoad is { } onEquation)
                Subspace.Restrict(subspace.Multipliers, onEquation).CopyTo(load, split);
            small.Confine(load);
            system.Solve(load, solution, new double[system.Size]);
            var size = small.V.Norm(solution);
            return new Answer(demand, solution[..split], solution[split..], size > 0 ? 1 / (demand.Tolerance * size) : 1e100);
        });
    }

    private double Size(Correction[] corrections)
    {
        var image = new Panel(_matrices.Nodes);
        return Math.Sqrt(corrections.Sum(correction =>
        {
            _matrices.Space.Norm.Multiply(correction.Solution, image);
            return Vectors.Dot(correction.Solution.Values, image.Values);
        }));
    }

    /// <summary>
    /// The basis, and the multipliers from a first on as solutions. With those the reduced equation can always be met. Otherwise a
    /// multiplier that no solution balances would be divided by ε.
    /// </summary>
    private VectorSet Include(VectorSet? basis, VectorSet multipliers, int first)
    {
        var (extended, spread) =
            (new OrthonormalSet(_matrices.Space.Norm), SparseMatrix.Selection(full.FreeNodes, _matrices.Nodes).Transpose());
        extended.Columns.Add(basis ?? new VectorSet(_matrices.Nodes));
        Panel block = new(multipliers.Length), whole = new(_matrices.Nodes);
        for (; first < multipliers.Count; first += Panel.Width)
        {
            multipliers.Load(first, block);
            spread.Multiply(block, whole);
            extended.Append(whole);
        }

        return extended.Columns;
    }

    /// <summary>
    /// The basis, and the leading directions of what it lacks of the panels. Random sums of them find those at less cost.
    /// </summary>
    private VectorSet Extend(VectorSet? basis, SparseMatrix norm, Panel[] panels, double share, double least)
    {
        var (extended, candidates) = (new OrthonormalSet(norm), new VectorSet(norm.RowCount));
        extended.Columns.Add(basis ?? candidates);
        Panel sum = new(norm.RowCount), mixing = new(Panel.Width);
        for (var i = 0; i < Panels; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            sum.Values.Clear();
            foreach (var (j, panel) in panels.Index())
            {
                CounterRandom.Fill(mixing.Values, stream: (i * panels.Length) + j);
                Kernels.MultiplyAdd(panel.Values, sum.Rows, Panel.Width, mixing.Values, sum.Values);
            }

            extended.Exclude(extended.Columns, sum);
            candidates.Add(sum, Panel.Width);
        }

        var vectors = candidates.Project(norm.Multiply, cancellation);
        var squares = SymmetricEigen.Decompose(vectors, candidates.Count, cancellation);
        // Each candidate has the panels' lanes with weights of variance 1/3.
        var floor = Math.Max(share * share * squares[^1], least * least * candidates.Count / 3);
        var kept = Math.Min(candidates.Count / 2, squares.Count(square => square > floor));
        var leading = new VectorSet(norm.RowCount);
        candidates.Combine(vectors.AsSpan((candidates.Count - kept) * candidates.Count), leading, cancellation);
        for (var first = 0; first < leading.Count; first += Panel.Width)
        {
            leading.Load(first, sum);
            extended.Append(sum);
        }

        return extended.Columns;
    }
}
