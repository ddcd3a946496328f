using System.Globalization;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

internal sealed record ProjectorChoice(ProjectorKind Kind, int Modes);

/// <summary>
/// An orthogonal projector P of H and its constraints PAu = Pg. Their least-norm solution u₀ is orthogonal in V to every w
/// with PAw = 0, so u = u₀ + w turns the constrained problem into a plain one for w, with the data g − Au₀.
/// </summary>
internal sealed class Projector
{
    private readonly ForwardOperator _forward;
    private readonly int _modes;
    private readonly CancellableLazy<VectorSet>[] _normals;

    public Projector(ForwardOperator forward, ProjectorChoice choice, CancellationToken cancellation)
    {
        (_forward, _modes, Choice) = (forward, choice.Modes, choice);
        _normals = Array.ConvertAll(forward.Bands, _ => new CancellableLazy<VectorSet>());
        Range = new VectorSet(forward.DataSize);
        Weights = new VectorSet(forward.DataSize);
        Loads = new VectorSet(forward.Size);
        Lifts = new VectorSet(forward.Size);
        if (_modes > 0)
            Note = AddModes(choice.Kind, cancellation);
        if (choice.Kind != ProjectorKind.None)
            AddMean();
        for (var j = 0; j < Rank; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            forward.DataGram.Multiply(Range[j], Weights.Add());
            forward.Transposed.Multiply(Range[j], Loads.Add());
            forward.ApplyAdjoint(Range[j], Lifts.Add(), cancellation);
        }

        MakeDualToLoads(Lifts, cancellation);
    }

    public ProjectorChoice Choice { get; }

    public int Rank => Range.Count;

    /// <summary>An orthonormal basis z of the range of P: the modes, and last the constant.</summary>
    public VectorSet Range { get; }

    /// <summary>The dot product of the j-th with a data vector g is (z_j, g).</summary>
    public VectorSet Weights { get; }

    /// <summary>The dot product of the j-th with u is (z_j, Au).</summary>
    public VectorSet Loads { get; }

    /// <summary>The j-th is the least-norm u with PAu = z_j.</summary>
    public VectorSet Lifts { get; }

    /// <summary>How many of the first constraints make up the reported norm: the modes if there are any, else the mean.</summary>
    public int ReportedCount => HasModes ? _modes : Rank;

    public bool HasModes => _modes > 0;

    /// <summary>A caution about the choice of modes.</summary>
    public string? Note { get; }

    public long Bytes =>
        Range.Bytes + Weights.Bytes + Loads.Bytes + Lifts.Bytes + _normals.Sum(normals => normals.IfBuilt?.Bytes ?? 0);

    /// <summary>Writes u₀, and the data g − Au₀ that it leaves.</summary>
    public void Lift(ReadOnlySpan<double> data, Span<double> lift, Span<double> remainder)
    {
        lift.Clear();
        for (var j = 0; j < Rank; j++)
            Vectors.AddScaled(lift, Vectors.Dot(Weights[j], data), Lifts[j]);
        data.CopyTo(remainder);
        if (Rank == 0)
            return;
        _forward.Apply(lift, remainder);
        Vectors.Scale(remainder, -1, remainder);
        Vectors.AddScaled(remainder, 1, data);
    }

    /// <summary>data = (I − P) data.</summary>
    public void RemoveRange(Span<double> data)
    {
        for (var j = 0; j < Rank; j++)
            Vectors.AddScaled(data, -Vectors.Dot(Weights[j], data), Range[j]);
    }

    /// <summary>The normals to PAu = 0 for the inner product (Au, Av) + σ(u, v) of the band.</summary>
    public VectorSet Normals(Band band, CancellationToken cancellation) =>
        Rank == 0 ? Lifts : _normals[band.Index].Get(token => ShiftLoads(band, token), cancellation);

    /// <summary>Projects on PAu = 0 along the given <see cref="Normals"/>.</summary>
    public void Confine(Span<double> u, VectorSet normals)
    {
        for (var j = 0; j < Rank; j++)
            Vectors.AddScaled(u, -Vectors.Dot(Loads[j], u), normals[j]);
    }

    /// <summary>The reported norm of the constraints' part of a residual Au − g; null if there are none.</summary>
    public double? Violation(ReadOnlySpan<double> residual)
    {
        var sum = 0.0;
        for (var j = 0; j < ReportedCount; j++)
            sum += Math.Pow(Vectors.Dot(Weights[j], residual), 2);
        return Rank == 0 ? null : Math.Sqrt(sum);
    }

    private void AddMean()
    {
        var constant = Range.Add();
        constant[_forward.FreeCount..].Fill(1);
        Vectors.Scale(constant, 1 / _forward.DataGram.Norm(constant), constant);
    }

    private string? AddModes(ProjectorKind kind, CancellationToken cancellation)
    {
        var name = kind == ProjectorKind.Admissible ? "admissible" : "natural";
        if (_forward.Discretisation.Layout is not { HasModes: true } layout)
            throw new InputException($"The {name} projector is defined for the Laplace problem only. Use the mean projector.");
        int[] nodes = kind == ProjectorKind.Admissible ? [.. layout.Free.Except(layout.Observed!)] : layout.Free;
        if (nodes.Length < _modes)
        {
            throw new InputException(
                $"The {name} projector has only {nodes.Length} modes on this mesh, not {_modes}. Refine it, or use fewer.");
        }

        var wanted = Math.Min(nodes.Length, _modes + 1);
        var order = Indices.Within(_forward.Order, nodes, _forward.Size);
        var places = Indices.Within(nodes, layout.Free, _forward.Size);
        var lowest = LowestModes.Find(
            _forward.M.Assemble().Select(places, places), layout.Whole.Assemble().Select(nodes, nodes), order, wanted, cancellation);
        for (var j = 0; j < _modes; j++)
        {
            var mode = Range.Add();
            for (var i = 0; i < places.Length; i++)
                mode[places[i]] = lowest.Modes[j][i];
        }

        return wanted > _modes ? ClusterNote(layout, lowest.Values[_modes - 1], lowest.Values[_modes]) : null;
    }

    /// <summary>A mesh splits a repeated eigenvalue λ by some part of its relative discretisation error, which goes as λh².</summary>
    private string? ClusterNote(MeshLayout layout, double last, double next)
    {
        var cellArea = Math.Pow(layout.Volume / layout.Space.Mesh.CellCount, 2.0 / layout.Space.Dimension);
        var resolution = Math.Clamp(last * cellArea / 8, 1e-6, 0.02);
        return next - last > resolution * last ? null : string.Create(CultureInfo.InvariantCulture,
            $"modes = {_modes} splits a cluster of eigenvalues ({last:G6} and {next:G6}), so the mesh decides which mode is taken.");
    }

    private VectorSet ShiftLoads(Band band, CancellationToken cancellation)
    {
        var system = _forward.Shifted(band, cancellation);
        double[] load = new double[system.Size], solution = new double[system.Size], work = new double[system.Size];
        var directions = new VectorSet(_forward.Size);
        for (var j = 0; j < Rank; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            _forward.MixedLoad(Weights[j], load);
            system.Solve(load, solution, work);
            solution.AsSpan(0, _forward.Size).CopyTo(directions.Add());
        }

        MakeDualToLoads(directions, cancellation);
        return directions;
    }

    /// <summary>Gauss-Jordan elimination within the vectors' span, until Loads[i] · vectors[j] is the identity.</summary>
    private void MakeDualToLoads(VectorSet vectors, CancellationToken cancellation)
    {
        for (var j = 0; j < Rank; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            var pivot = Vectors.Dot(Loads[j], vectors[j]);
            if (pivot == 0)
                throw new InputException("The projector has nothing to act on: every reading is of a value that is imposed. Use none.");
            Vectors.Scale(vectors[j], 1 / pivot, vectors[j]);
            for (var i = 0; i < Rank; i++)
            {
                if (i != j)
                    Vectors.AddScaled(vectors[i], -Vectors.Dot(Loads[j], vectors[i]), vectors[j]);
            }
        }
    }
}
