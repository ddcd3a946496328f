using System.Runtime.InteropServices;
using CSparse;
using CSparse.Double.Factorization;
using Morozov.Numerics.Algebra;

namespace Morozov.Benchmarks;

/// <summary>Our factorisation or CSparse's in a process of its own, timed and printed as peers/factor.c does it for the others.</summary>
internal static class FactorRun
{
    public const string Verb = "--factorise";

    private static double Now => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>Stores a symmetric matrix, and its nodes' coordinates along the directions of a dissection.</summary>
    public static void Write(string path, SparseMatrix matrix, double[][] directions)
    {
        using var file = new BinaryWriter(File.Create(path));
        Write(file, matrix.Starts);
        Write(file, matrix.Columns);
        foreach (var values in directions.Prepend(matrix.Values))
            Write(file, values);
    }

    public static int Execute(string path, string solver, int rounds)
    {
        using var file = new BinaryReader(File.OpenRead(path));
        var starts = Read<int>(file);
        var matrix = new SparseMatrix(starts.Length - 1, starts, Read<int>(file), Read<double>(file));
        List<double[]> directions = [];
        while (file.BaseStream.Position < file.BaseStream.Length)
            directions.Add(Read<double>(file));

        var (timings, error) = (new List<Timing>(), 0.0);
        while (timings.Count < rounds)
        {
            GC.Collect();
            var x = matrix.Times([.. Enumerable.Repeat(1.0, matrix.RowCount)]);
            timings.Add(solver == "csparse" ? Theirs(matrix, x) : Ours(matrix, [.. directions], x));
            error += x.Average(value => (value - 1) * (value - 1));
        }

        var (ordering, total, solve, entries) = timings.MinBy(timing => timing.Total);
        Console.WriteLine($"ordering {ordering:F6} total {total:F6} solve {solve:F6} entries {entries} error {Math.Sqrt(error):F12}");
        return 0;
    }

    private static Timing Ours(SparseMatrix matrix, double[][] directions, double[] x)
    {
        var nodes = Indices.All(directions[0].Length);
        var graph = matrix.Select(nodes, nodes);
        var start = Now;
        var order = NestedDissection.Order(graph, directions, CancellationToken.None);
        if (matrix.RowCount > nodes.Length)
            order = SaddleSystem.Interleave(order, nodes, nodes);
        var ordered = Now;
        var factor = new SparseLdl(matrix, order, CancellationToken.None);
        var factorised = Now;
        factor.Solve(x);
        return new Timing(ordered - start, factorised - start, Now - factorised, factor.Entries);
    }

    private static Timing Theirs(SparseMatrix matrix, double[] x)
    {
        var columns = new CSparse.Double.SparseMatrix(x.Length, x.Length, matrix.Values, matrix.Columns, matrix.Starts);
        var start = Now;
        var order = CSparse.Ordering.AMD.Generate(columns, ColumnOrdering.MinimumDegreeAtPlusA);
        var ordered = Now;
        var factor = SparseLDL.Create(columns, order);
        var factorised = Now;
        factor.Solve(x.ToArray(), x);
        return new Timing(ordered - start, factorised - start, Now - factorised, factor.NonZerosCount);
    }

    private static void Write<T>(BinaryWriter file, T[] items)
        where T : struct
    {
        file.Write(items.Length);
        file.Write(MemoryMarshal.AsBytes(items.AsSpan()));
    }

    private static T[] Read<T>(BinaryReader file)
        where T : struct
    {
        var items = new T[file.ReadInt32()];
        file.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    private readonly record struct Timing(double Ordering, double Total, double Solve, long Entries);
}
