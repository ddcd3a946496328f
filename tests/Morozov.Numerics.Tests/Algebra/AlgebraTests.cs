using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Algebra;

public class AlgebraTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(8, 5)]
    [InlineData(23, 40)]
    public unsafe void The_wide_and_the_portable_kernels_both_match_plain_loops(int rows, int inner)
    {
        const int Width = Panel.Width;
        double[] a = Random(rows * inner, 1), x = Random(inner * Width, 2), start = Random(rows * Width, 3);
        int[] indices = [.. Enumerable.Range(0, inner).Reverse()];
        var product = start.Select((c, at) =>
            c + Enumerable.Range(0, inner).Sum(k => a[(at / Width) + (k * rows)] * x[(k * Width) + (at % Width)]));
        var gathered = start.Take(Width).Select((c, lane) =>
            (2 * c) + Enumerable.Range(0, inner).Sum(k => a[k] * x[(indices[k] * Width) + lane]));
        var scattered = x.Select((value, at) => value + (a[inner - 1 - (at / Width)] * start[at % Width]));

        foreach (var wide in new[] { true, false })
        {
            double[] c = [.. start], row = [.. start[..Width]], panel = [.. x];
            fixed (double* pa = a, px = x, pc = c, pr = row, pp = panel, ps = start)
            fixed (int* pi = indices)
            {
                if (wide)
                {
                    WideKernels.MultiplyAdd(new Strided(pa, rows, 1, inner, rows), px, pc, Width);
                    WideKernels.Gather(pr, 2, pa, pi, inner, px);
                    WideKernels.Scatter(ps, pa, pi, inner, pp);
                }
                else
                {
                    PortableKernels.MultiplyAdd(new Strided(pa, rows, 1, inner, rows), px, pc, Width);
                    PortableKernels.Gather(pr, 2, pa, pi, inner, px);
                    PortableKernels.Scatter(ps, pa, pi, inner, pp);
                }
            }

            double[] expected = [.. product, .. gathered, .. scattered], actual = [.. c, .. row, .. panel];
            Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-13));
        }
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(40, 0.02)]
    [InlineData(150, 0.03)]
    [InlineData(90, 1)]
    public void A_random_quasi_definite_matrix_is_solved_singly_and_in_panels(int size, double density)
    {
        var random = new Random(size);
        var builder = new SparseBuilder(size, size, size * size);
        for (var i = 0; i < size; i++)
        {
            builder.Add(i, i, i % 3 == 0 ? -size : size);
            foreach (var j in Enumerable.Range(0, i).Where(_ => random.NextDouble() < density))
            {
                var value = random.NextDouble();
                builder.Add(i, j, value);
                builder.Add(j, i, value);
            }
        }

        var matrix = builder.Build();
        double[] x = Random(size, 1), load = new double[size], forms = new double[Panel.Width];
        matrix.Multiply(x, load);
        Panel solved = new(size), halved = new(size);
        solved.SetLane(5, load);
        halved.SetLane(5, load);

        var factor = new SparseLdl(matrix, NestedDissection.Order(matrix, [Random(size, 2)], default), default);
        factor.Solve(load);
        factor.Solve(solved);
        factor.InverseForms(halved, forms);

        Assert.All(Indices.All(size), i => Assert.Equal(x[i], load[i], 1e-12));
        Assert.All(Indices.All(size), i => Assert.Equal(x[i], solved[i, 5], 1e-12));
        Near.Equal(matrix.Inner(x, x), forms[5], 1e-12);
    }

    [Fact]
    public void Nested_dissection_keeps_the_factor_to_n_log_n()
    {
        var problem = Setups.Problem("laplace", 60);
        var matrix = problem.Model.Discretisation.Sparse.V;

        var order = NestedDissection.Order(matrix, Dissection.Directions(problem.Model.Space, null), default);

        Assert.Equal(Indices.All(problem.Size), order.Order());
        Assert.InRange(new SparseLdl(matrix, order, default).Bytes / 8.0, 0, 3 * problem.Size * Math.Log2(problem.Size));
    }

    [Fact]
    public void The_dense_eigensolver_diagonalises_a_matrix_with_a_known_and_repeated_spectrum()
    {
        // The Laplacian of a ring, whose eigenvalues are 2 − 2cos(2πk/n).
        const int Size = 37;
        double[] ring = [.. Enumerable.Range(0, Size * Size).Select(at => Math.Abs((at / Size) - (at % Size)) switch
        {
            0 => 2.0,
            1 or Size - 1 => -1,
            _ => 0,
        })];
        double[] vectors = [.. ring];

        var values = SymmetricEigen.Decompose(vectors, Size, default);

        for (var i = 0; i < Size; i++)
        {
            Assert.Equal(2 - (2 * Math.Cos(2 * Math.PI * ((i + 1) / 2) / Size)), values[i], 1e-13);
            for (var j = 0; j < Size; j++)
            {
                Assert.Equal(i == j ? 1 : 0, Vectors.Dot(vectors.AsSpan(i * Size, Size), vectors.AsSpan(j * Size)), 1e-13);
                Assert.Equal(
                    values[i] * vectors[(i * Size) + j], Vectors.Dot(ring.AsSpan(j * Size, Size), vectors.AsSpan(i * Size)), 1e-13);
            }
        }
    }

    [Fact]
    public void The_sparse_eigensolver_finds_both_copies_of_the_squares_double_eigenvalues()
    {
        var values = Modes(Setups.Grid(24, 1, (_, _) => 0), 10).Values;

        int[] sumsOfSquares = [2, 5, 5, 8, 10, 10, 13, 13, 17, 17];
        Assert.All(sumsOfSquares.Zip(values), pair => Near.Equal(pair.First * Math.PI * Math.PI, pair.Second, 0.02));
        Assert.All(new[] { 1, 4, 6, 8 }, i => Near.Equal(values[i], values[i + 1], 1e-10));
    }

    [Fact]
    public void The_sparse_eigensolver_finds_an_eigenvalue_more_often_repeated_than_a_panel_is_wide()
    {
        var islands = Setups.Grid(20, 1, (x, y) => (int)(20 * x) % 4 == 3 || (int)(20 * y) % 4 == 3 ? -1 : 0);

        var values = Modes(islands, 26).Values;

        Near.Equal(values[0], values[24], 1e-10);
        Assert.True(values[25] > 2 * values[24]);
        Assert.Equal(values, Modes(islands, 26).Values);
    }

    private static LowestModes Modes(TriangleMesh mesh, int count)
    {
        var elements = new P1Space(mesh.Simplices);
        var interior = Indices.Where(elements.Touched(mesh.Simplices.Outline), false);
        var (stiffness, mass) = (elements.Stiffness.Select(interior, interior), elements.Mass.Select(interior, interior));
        return LowestModes.Find(stiffness, mass, Indices.All(interior.Length), count, default);
    }

    private static double[] Random(int length, int stream)
    {
        var values = new double[length];
        CounterRandom.Fill(values, stream);
        return values;
    }
}
