using System.Collections.Concurrent;
using CSparse;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Algebra;

public class FactorisationTests
{
    private static readonly P1Space Cube = new(Parts.Box(3, 17));

    [Fact]
    public void Any_pattern_in_any_order_is_solved_in_every_lane()
    {
        static bool Agree(double one, double other) => Math.Abs(one - other) <= 1e-12;
        var random = new Random(15);
        foreach (var size in Enumerable.Range(0, 70).Concat([129, 200, 333, 470, 1100]))
        {
            var matrix = QuasiDefinite(size, links: Math.Pow(Math.Max(1, size), random.NextDouble()) / 2, random);
            var order = Indices.All(size);
            random.Shuffle(order);
            Panel expected = Filled(size), solved = new(size);
            matrix.Multiply(expected, solved);
            double[] vector = new double[size], forms = new double[Panel.Width], dots = new double[Panel.Width];
            solved.GetLane(3, vector);
            solved.Dots(expected, dots);

            var factor = new SparseLdl(matrix, order, default);
            factor.InverseForms(solved, forms);
            factor.Solve(solved);
            factor.Solve(vector);

            Assert.Equal(Indices.All(size).Select(i => expected[i, 3]), vector, Agree);
            Assert.Equal(expected.Values.ToArray(), solved.Values.ToArray(), Agree);
            Assert.All(dots.Zip(forms), pair => Assert.Equal(pair.First, pair.Second, 1e-10 * size));
        }
    }

    [Fact]
    public void A_large_mixed_system_is_solved_to_the_same_bits_by_any_number_of_threads()
    {
        var (norm, size) = (Cube.Stiffness.Plus(Cube.Mass), Cube.Size);
        var expected = Filled(2 * size).Values[..(2 * size)].ToArray();
        double[] load =
        [
            .. norm.Times(expected).Zip(Cube.Stiffness.Times(expected.AsSpan(size)), (a, b) => a + b),
            .. Cube.Stiffness.Times(expected).Zip(norm.Times(expected.AsSpan(size)), (a, b) => a - b),
        ];
        double[] Solve(ISolveHost? host)
        {
            using var scope = SolveHost.Use(host);
            var order = SaddleSystem.Interleave(Order(norm), Indices.All(size), Indices.All(size));
            var factor = new SaddleSystem(norm, Cube.Stiffness, norm, order, default).Factor;
            var (vector, panel) = (load.ToArray(), new Panel(2 * size));
            panel.Broadcast(load);
            factor.Solve(vector);
            factor.Solve(panel);
            return [.. vector, .. Indices.All(2 * size).Select(i => panel[i, i % Panel.Width])];
        }

        var alone = Solve(null);

        Assert.All(alone.Zip([.. expected, .. expected]), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
        Assert.All(new ThreadHost[] { new(1), new(5) }, host =>
        {
            Assert.Equal(alone, Solve(host));
            Assert.True(host.Loans > 0);
        });
    }

    [Fact]
    public void The_selected_inverse_of_a_factor_with_many_branches_matches_solves()
    {
        var matrix = Cube.Stiffness.Plus(Cube.Mass);
        var factor = new SparseLdl(matrix, Order(matrix), default);

        var inverse = factor.InverseOn(matrix, default);

        for (var row = 0; row < Cube.Size; row += 97)
        {
            var column = new double[Cube.Size];
            column[row] = 1;
            factor.Solve(column);
            Assert.Equal(matrix.Entries(row).Count(), inverse.Entries(row).Count());
            Assert.All(inverse.Entries(row), k => Near.Equal(column[inverse.Columns[k]], inverse.Values[k], 1e-10));
        }
    }

    [Fact]
    public void A_solid_fills_less_than_under_CSparses_minimum_degree()
    {
        var matrix = Cube.Stiffness.Plus(Cube.Mass);
        var theirs = CSparse.Ordering.AMD.Generate(
            new CSparse.Double.SparseMatrix(Cube.Size, Cube.Size, matrix.Values, matrix.Columns, matrix.Starts),
            ColumnOrdering.MinimumDegreeAtPlusA);

        var ours = Order(matrix);

        Assert.Equal(Indices.All(Cube.Size), ours.Order());
        Assert.True(new SparseLdl(matrix, ours, default).Entries < new SparseLdl(matrix, theirs[..Cube.Size], default).Entries);
    }

    [Fact]
    public void A_separator_moves_to_a_neck_beside_it()
    {
        // A chain of layers, each linked in full to the next.
        int[] widths = [300, 300, 40, 40, 7, 40, 300, 300];
        int[] layers = [.. widths.SelectMany((width, layer) => Enumerable.Repeat(layer, width))];
        var builder = new SparseBuilder(layers.Length, layers.Length, layers.Length * 400);
        foreach (var (i, layer) in layers.Index())
        {
            foreach (var j in Indices.All(layers.Length).Where(j => Math.Abs(layers[j] - layer) == 1))
                builder.Add(i, j, 1);
        }

        CutSide[] CutAt(int cut) => [.. layers.Select(layer => layer < cut ? CutSide.Low : layer > cut ? CutSide.High : CutSide.Separator)];
        var sides = CutAt(3);

        var shrunk = new SeparatorFlow(builder.Build(), sides).Shrink(Indices.All(layers.Length), new CutSizes(640, 647, 40));

        Assert.Equal(new CutSizes(680, 640, 7), shrunk);
        Assert.Equal(CutAt(4), sides);
    }

    [Fact]
    public void A_long_factorisation_reports_its_progress_and_stops_when_cancelled()
    {
        var matrix = QuasiDefinite(4500, links: 6, new Random(1));
        using var cancellation = new CancellationTokenSource();
        var heard = new ConcurrentQueue<(string Stage, double? Share)>();
        using var scope = SolveHost.Use(new ThreadHost(1)
        {
            Listener = (stage, share) =>
            {
                heard.Enqueue((stage, share));
                if (share > 0.02)
                    cancellation.Cancel();
            },
        });

        Assert.Throws<OperationCanceledException>(() => new SparseLdl(matrix, Indices.All(4500), cancellation.Token));

        Assert.All(heard, report => Assert.Equal("factorising", report.Stage));
        Assert.InRange(heard.Max(report => report.Share!.Value), 0.02, 0.5);
    }

    [Fact]
    public unsafe void The_wide_and_the_portable_block_kernels_give_the_same_bits()
    {
        int[] indices = [12, 9, 20, 15, 8];
        Panel wide = Filled(21), portable = Filled(21);
        fixed (double* values = Filled(9).Values, a = wide.Values, b = portable.Values)
        fixed (int* rows = indices)
        {
            WideKernels.Scatter<EightColumns>(a, values, rows, 5, a);
            WideKernels.Gather<FourColumns>(a, values, values, rows, 5, a);
            WideKernels.Scatter<FourColumns>(a, values, rows, 5, a);
            WideKernels.Gather<EightColumns>(a, values, values, rows, 5, a);
            PortableKernels.Scatter<EightColumns>(b, values, rows, 5, b);
            PortableKernels.Gather<FourColumns>(b, values, values, rows, 5, b);
            PortableKernels.Scatter<FourColumns>(b, values, rows, 5, b);
            PortableKernels.Gather<EightColumns>(b, values, values, rows, 5, b);
        }

        Assert.All(Indices.All(21 * Panel.Width), at => Assert.Equal(wide.Values[at], portable.Values[at], Fuses ? 0 : 1e-13));
    }

    [Fact]
    public unsafe void The_arena_keeps_its_blocks_apart_and_joins_those_that_are_freed()
    {
        using var arena = new FrontArena(100_000);
        var random = new Random(3);
        var first = arena.Allocate(90_000);
        arena.Free(first);
        var held = new List<(nint Start, int Length)>();
        for (var round = 0; round < 600 || held.Count > 0; round++)
        {
            if (round < 600 && (held.Count == 0 || random.Next(2) == 0))
            {
                var length = random.Next(1, 20_000);
                held.Add(((nint)arena.Allocate(length), length));
                new Span<double>((void*)held[^1].Start, length).Fill(held[^1].Start);
                continue;
            }

            var block = held[random.Next(held.Count)];
            Assert.Equal(0, block.Start % Panel.CacheLine);
            Assert.False(new Span<double>((void*)block.Start, block.Length).ContainsAnyExcept(block.Start));
            arena.Free((double*)block.Start);
            held.Remove(block);
        }

        Assert.Equal((nint)first, (nint)arena.Allocate(90_000));
    }

    private static bool Fuses => System.Runtime.Intrinsics.X86.Fma.IsSupported || System.Runtime.Intrinsics.Arm.AdvSimd.IsSupported;

    private static int[] Order(SparseMatrix matrix) => NestedDissection.Order(matrix, Dissection.Directions(Cube, null), default);

    private static Panel Filled(int rows)
    {
        var panel = new Panel(rows);
        CounterRandom.Fill(panel.Values, rows);
        return panel;
    }

    /// <summary>Diagonally dominant, with pivots of both signs.</summary>
    private static SparseMatrix QuasiDefinite(int size, double links, Random random)
    {
        var count = (int)(size * links);
        var (builder, sums) = (new SparseBuilder(size, size, size + (2 * count)), new double[size]);
        for (var k = 0; k < count; k++)
        {
            var (i, j, value) = (random.Next(size), random.Next(size), random.NextDouble());
            builder.Add(i, j, value);
            builder.Add(j, i, value);
            sums[i] += value;
            sums[j] += value;
        }

        for (var i = 0; i < size; i++)
            builder.Add(i, i, (i % 3 == 0 ? -1 : 1) * (1 + sums[i]));
        return builder.Build();
    }
}
