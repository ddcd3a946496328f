using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// Functions of space Q for u and W for the multiplier, and the problem in their coefficients at every level. Galerkin's projection
/// keeps the mixed system quasi-definite, so that is again a Tikhonov problem with sensors, on a mesh of few nodes. It is immutable.
/// </summary>
internal sealed class Subspace
{
    private readonly Once<SeparableOperator> _operator = new();
    private readonly BoundedCache<ProjectorChoice, Projector> _projectors = new(2);
    private readonly Once<DenseMatrix> _errorInverse = new();
    private readonly SeparableOperator _full;

    /// <param name="full">The whole problem.</param>
    /// <param name="solutions">Q: orthonormal in the norm, and zero at the given nodes.</param>
    /// <param name="multipliers">W.</param>
    public Subspace(SeparableOperator full, VectorSet solutions, VectorSet multipliers)
    {
        (_full, Solutions, Multipliers) = (full, solutions, multipliers);
        var (whole, sensors) = (full.Matrices, full.Matrices.Sensors!);
        (SparseMatrix Matrix, VectorSet Columns)[] parts =
        [
            (whole.Space.Diffusion, multipliers), (whole.Space.Inertia, multipliers), (whole.Space.Steady, solutions),
            (whole.Space.Storage, solutions),
        ];
        var small = new SparseMatrix[parts.Length];
        Team.For(parts.Length, i => small[i] = Project(multipliers, parts[i].Matrix, parts[i].Columns));
        var places = Indices.All(solutions.Count).SelectMany(j => sensors.Places.Times(solutions[j])).ToArray();
        var space = new SpaceMatrices(SparseMatrix.Identity(solutions.Count), small[0], small[1], small[2], small[3]);
        Matrices = new SeparableMatrices(whole.Time, space, [], whole.IsStartGiven)
        {
            Sensors = sensors with { Places = SparseMatrix.Full(places, solutions.Count, sensors.Count).Transpose() },
        };
    }

    private Subspace(Subspace other) =>
        (_full, Solutions, Multipliers, Matrices) = (other._full, other.Solutions, other.Multipliers, other.Matrices);

    public VectorSet Solutions { get; }

    public VectorSet Multipliers { get; }

    public SeparableMatrices Matrices { get; }

    /// <summary>The unknowns of a level.</summary>
    public int Width => Solutions.Count + Multipliers.Count;

    public long Bytes => Solutions.Bytes + Multipliers.Bytes + (_operator.IfBuilt?.Bytes ?? 0);

    /// <summary>Each slice's dot products with the functions of a basis.</summary>
    public static double[] Restrict(VectorSet basis, ReadOnlySpan<double> slices)
    {
        var coefficients = new double[slices.Length / basis.Length * basis.Count];
        LevelBlocks.Each(slices, coefficients, basis.Count, (first, source, target) =>
        {
            Panel values = new(basis.Length), products = new(basis.Count);
            Transposition.ToLanes(source[(first * basis.Length)..], basis.Length, values.Values);
            basis.Dots(values, basis.Count, products);
            Transposition.FromLanes(products.Values, basis.Count, target);
        });
        return coefficients;
    }

    /// <summary>The same functions, with an operator of their own that this subspace does not keep alive.</summary>
    public Subspace Unfactorised() => new(this);

    /// <summary>Writes the nodal values of a solution.</summary>
    public void Expand(ReadOnlySpan<double> coefficients, Span<double> u) =>
        LevelBlocks.Each(coefficients, u, Solutions.Length, (first, source, target) =>
        {
            Panel weights = new(Solutions.Count), values = new(Solutions.Length);
            Transposition.ToLanes(source[(first * Solutions.Count)..], Solutions.Count, weights.Values);
            Solutions.AddCombination(weights, Solutions.Count, values);
            Transposition.FromLanes(values.Values, Solutions.Length, target);
        });

    /// <summary>Rows over the unknowns, as rows over the coefficients.</summary>
    public SparseMatrix Restrict(SparseMatrix rows)
    {
        var (nodes, count) = (Solutions.Length, Solutions.Count);
        var byNode = new DenseMatrix(count, nodes);
        for (var j = 0; j < count; j++)
            Solutions[j].CopyTo(byNode[j]);
        byNode = byNode.Transpose();
        var (starts, columns, values) = (new int[rows.RowCount + 1], new List<int>(), new List<double>());
        var sums = new Dictionary<int, double[]>();
        for (var row = 0; row < rows.RowCount; starts[++row] = columns.Count, sums.Clear())
        {
            for (var k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                var (level, node) = Math.DivRem(rows.Columns[k], nodes);
                Vectors.AddScaled(
                    sums.TryGetValue(level, out var sum) ? sum : sums[level] = new double[count], rows.Values[k], byNode[node]);
            }

            foreach (var (level, sum) in sums)
            {
                columns.AddRange(Enumerable.Range(level * count, count));
                values.AddRange(sum);
            }
        }

        return new SparseMatrix(Matrices.V.RowCount, starts, [.. columns], [.. values]);
    }

    /// <summary>The coefficients of the function nearest to u in the norm of errors.</summary>
    public double[] Nearest(ReadOnlySpan<double> u, CancellationToken cancellation)
    {
        var loads = Restrict(Solutions, new KroneckerSum((SparseMatrix.Identity(Matrices.Levels), ErrorNormOf(_full))).Times(u));
        var factor = _errorInverse.Get(
            _ => SignedCholesky.InverseFactor(new DenseMatrix(Solutions.Count, Solutions.Count).Add(ErrorNormOf(_operator.IfBuilt!)))
                ?? throw RefinedSystem.TooIllConditioned(),
            cancellation);
        return DenseMatrix.Of(loads, Matrices.Levels, Solutions.Count).Times(factor.TransposeTimes(factor)).ToArray();
    }

    /// <summary>The operator on the coefficients, for the one band that this subspace serves.</summary>
    public SeparableOperator Operator(Band band, CancellationToken cancellation) => _operator.Get(
        token =>
        {
            var errorNorm = _full.Discretisation.HasOwnErrorNorm
                ? new KroneckerSum((Matrices.Time.Mass(), Project(Solutions, ErrorNormOf(_full), Solutions)))
                : Matrices.V;
            var discretisation = new Discretisation(Matrices, Matrices.Observation, _full.O)
            {
                Given = [.. Indices.All(Matrices.IsStartGiven ? Solutions.Count : 0)],
                ErrorNorm = errorNorm,
            };
            return new SeparableOperator(discretisation, Route.Levels, [new Band(0, 0, band.Shift)], token);
        },
        cancellation);

    public Projector Projector(ProjectorChoice choice, CancellationToken cancellation) =>
        _projectors.Get(choice, token => new Projector(_operator.IfBuilt!, choice, token), cancellation);

    private static SparseMatrix ErrorNormOf(ForwardOperator forward) => ((KroneckerSum)forward.Discretisation.ErrorNorm).Terms[0].Space;

    private static SparseMatrix Project(VectorSet rows, SparseMatrix matrix, VectorSet columns)
    {
        var entries = new double[rows.Count * columns.Count];
        Panel block = new(columns.Length), image = new(rows.Length), products = new(rows.Count);
        for (var first = 0; first < columns.Count; first += Panel.Width)
        {
            var count = columns.Load(first, block);
            matrix.Multiply(block, image);
            rows.Dots(image, rows.Count, products);
            for (var row = 0; row < rows.Count; row++)
                products.Slice(row, 1)[..count].CopyTo(entries.AsSpan((row * columns.Count) + first));
        }

        return SparseMatrix.Full(entries, rows.Count, columns.Count);
    }
}
