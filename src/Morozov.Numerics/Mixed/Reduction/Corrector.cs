using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed;

/// <summary>A right-hand side of the mixed system that a subspace must answer.</summary>
/// <param name="Tolerance">The error allowed in u, over its norm.</param>
/// <param name="Readings">f.</param>
internal sealed record Demand(double Tolerance, double[] Readings)
{
    /// <summary>A further load on u.</summary>
    public double[]? Load { get; init; }

    /// <summary>ℓ.</summary>
    public double[]? EquationLoad { get; init; }
}

/// <summary>A demand's solution in a subspace, and the weight that makes an error of its tolerance count as 1.</summary>
internal sealed record Answer(Demand Demand, double[] Solution, double[] Multiplier, double Weight);

/// <summary>Lanes whose squared norms add up to about the square of an error, and which show the functions of space that it has.</summary>
internal sealed record Correction(Panel Solution, Panel Multiplier);

/// <summary>
/// Turns the residual of the full problem into corrections. In each bin of frequencies it solves the mixed system in space, with a real
/// number for iω: that has the same scales, and a quarter of the memory. Near the ends of time the equation leaves u free, so there the
/// correction is the bound V⁻¹r/ε. The residual is never formed, but only its products with random functions of time.
/// </summary>
internal sealed class Corrector
{
    private const int EndLevels = 2;

    private readonly SeparableOperator _full;
    private readonly SeparableMatrices _matrices;
    private readonly double _shift;
    private readonly List<FrequencyBin> _bins;
    private readonly SparseLdl[] _factors;

    public Corrector(SeparableOperator full, double shift, CancellationToken cancellation)
    {
        (_full, _matrices, _shift, _bins) = (full, full.Matrices, shift, FrequencyBin.Cover(full.Matrices.Time));
        var (space, sensors, given) = (_matrices.Space, _matrices.Sensors!, Indices.Positions(_matrices.GivenNodes, _matrices.Nodes));
        SparseMatrix Open(SparseMatrix matrix) => matrix.Where((_, node) => given[node] < 0);
        var places = Open(sensors.Places);
        var weight = sensors.Weight * sensors.Timing.RowCount / (sensors.Count * _matrices.Time.End);
        var primal = full.OpenNorm.Scaled(shift).Plus(places.Transpose().Times(places), weight);
        var order = SaddleSystem.Interleave(full.Order, Indices.All(_matrices.Nodes), full.FreeNodes);
        Headroom.MakeFor(4.0 * _bins.Count * full.NormFactor.Bytes);
        _factors = new SparseLdl[_bins.Count];
        Team.For(_bins.Count, bin =>
        {
            var coupling = Open(space.Steady.Plus(space.Storage, _bins[bin].Rate));
            var dual = space.Diffusion.Plus(space.Inertia, _bins[bin].SquaredRate);
            _factors[bin] = new SparseLdl(SaddleSystem.Join(primal, coupling, dual, cancellation), order, cancellation);
        });
    }

    public long Bytes => _factors.Sum(factor => factor.Bytes);

    /// <summary>One correction for each bin, and one for the ends.</summary>
    /// <param name="subspace">Where the answers lie; null if they are zero.</param>
    /// <param name="epsilon">Theirs.</param>
    /// <param name="answers">Their weighted errors are pooled.</param>
    /// <param name="stream">Of random numbers.</param>
    public Correction[] Correct(Subspace? subspace, double epsilon, Answer[] answers, int stream)
    {
        var (nodes, free) = (_matrices.Nodes, _matrices.FreeNodes);
        var corrections = new Correction[_bins.Count + 1];
        Team.For(corrections.Length, bin =>
        {
            var sketches = answers.Select((answer, i) =>
            {
                var number = (((stream * corrections.Length) + bin) * answers.Length) + i;
                var sketch = bin < _bins.Count ? _bins[bin].Sketch(number) : EndSketch(number);
                Vectors.Scale(sketch.Values, answer.Weight, sketch.Values);
                return sketch;
            }).ToArray();
            var both = Residual(subspace, epsilon, answers, sketches);
            // With the multiplier scaled by σ/ε, the system at σ stands for that at ε but for the weight of M.
            Vectors.Scale(both.Slice(0, nodes), (bin < _bins.Count ? _shift : 1) / epsilon, both.Values);
            (bin < _bins.Count ? _factors[bin] : _full.NormFactor).Solve(both);
            corrections[bin] = new Correction(new Panel(nodes), new Panel(free));
            both.Slice(0, nodes).CopyTo(corrections[bin].Solution.Values);
            if (bin < _bins.Count)
                both.Slice(nodes, free).CopyTo(corrections[bin].Multiplier.Values);
        });
        return corrections;
    }

    /// <summary>target += slicesᵀ × sketch.</summary>
    private static unsafe void AddSketch(ReadOnlySpan<double> slices, ReadOnlySpan<double> sketch, Span<double> target)
    {
        var (levels, length) = (sketch.Length / Panel.Width, target.Length / Panel.Width);
        fixed (double* a = slices[..(levels * length)], x = sketch, c = target)
        {
            for (var first = 0; first < levels; first += Panel.Width)
            {
                var part = new Strided(a + ((nint)first * length), length, 1, Math.Min(Panel.Width, levels - first), length);
                Kernels.MultiplyAdd(part, x + (first * Panel.Width), c);
            }
        }
    }

    /// <summary>target += factor × Σ (the map of a vector in a basis)ᵀ × its sketch.</summary>
    private static void AddImages(
        KroneckerSum map, double factor, VectorSet basis, IEnumerable<(double[] Coefficients, Panel Sketch)> vectors, Span<double> target)
    {
        Panel weights = new(basis.Count), values = new(basis.Length);
        foreach (var (time, space) in map.Terms)
        {
            var (transposed, filtered) = (time.Transpose().Scaled(factor), new Panel(time.ColumnCount));
            weights.Values.Clear();
            values.Values.Clear();
            foreach (var (coefficients, sketch) in vectors)
            {
                transposed.Multiply(sketch, filtered);
                AddSketch(coefficients, filtered.Values, weights.Values);
            }

            basis.AddCombination(weights, basis.Count, values);
            space.MultiplyAdd(values.Values, target);
        }
    }

    private Panel EndSketch(int stream)
    {
        var sketch = new Panel(_matrices.Levels);
        CounterRandom.Draw(stream, 0, Indices.All(sketch.Rows), normal: true, sketch);
        sketch.Slice(EndLevels, sketch.Rows - (2 * EndLevels)).Clear();
        Vectors.Scale(sketch.Values, Math.Sqrt(1 / (Panel.Width * _matrices.Time.Step)), sketch.Values);
        return sketch;
    }

    /// <summary>The sketched residuals of (37): a + CᵀO(f − Cu) − εVu − Bᵀλ, and below it ℓ − Bu + Mλ.</summary>
    private Panel Residual(Subspace? subspace, double epsilon, Answer[] answers, Panel[] sketches)
    {
        var (nodes, sensors) = (_matrices.Nodes, _matrices.Sensors!);
        Panel both = new(nodes + _matrices.FreeNodes), pulls = new(sensors.Count);
        Span<double> primal = both.Slice(0, nodes), dual = both.Slice(nodes, _matrices.FreeNodes);
        var inner = Array.ConvertAll(sketches, _ => new Panel(_matrices.Levels - 2));
        foreach (var (i, (demand, solution, _, _)) in answers.Index())
        {
            if (_matrices.IsStartGiven)
                sketches[i].Slice(0, 1).Clear();
            sketches[i].Slice(1, inner[i].Rows).CopyTo(inner[i].Values);
            double[] miss = [.. demand.Readings];
            if (subspace is not null)
                Vectors.AddScaled(miss, -1, subspace.Matrices.Observation.Times(solution));
            AddSketch(sensors.TimingTransposed.Times(miss), sketches[i].Values, pulls.Values);
            if (demand.Load is { } load)
                AddSketch(load, sketches[i].Values, primal);
            if (demand.EquationLoad is { } equationLoad)
                AddSketch(equationLoad, inner[i].Values, dual);
        }

        sensors.Places.Transpose().Scaled(sensors.Weight).MultiplyAdd(pulls.Values, primal);
        if (subspace is not null)
        {
            var (solutions, multipliers) = (answers.Select(answer => answer.Solution), answers.Select(answer => answer.Multiplier));
            AddImages(_matrices.V, -epsilon, subspace.Solutions, solutions.Zip(sketches), primal);
            AddImages(_matrices.BTransposed, -1, subspace.Multipliers, multipliers.Zip(sketches), primal);
            AddImages(_matrices.B, -1, subspace.Solutions, solutions.Zip(inner), dual);
            AddImages(_matrices.M, 1, subspace.Multipliers, multipliers.Zip(inner), dual);
        }

        foreach (var node in _matrices.GivenNodes)
            both.Slice(node, 1).Clear();
        return both;
    }
}
