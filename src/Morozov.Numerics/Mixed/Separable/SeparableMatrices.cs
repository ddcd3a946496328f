using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Mixed;

/// <summary>The matrices of one time level, scaled. All but the norms have a row for each node at which the equation is tested.</summary>
/// <param name="Norm">Of solutions.</param>
/// <param name="Diffusion">The part of M without a time derivative.</param>
/// <param name="Inertia">The part of M with two.</param>
/// <param name="Steady">The part of B without a time derivative.</param>
/// <param name="Storage">The part of B with one.</param>
internal sealed record SpaceMatrices(
    SparseMatrix Norm, SparseMatrix Diffusion, SparseMatrix Inertia, SparseMatrix Steady, SparseMatrix Storage);

/// <summary>Sensors in time: C = <paramref name="Timing"/> × (I ⊗ <paramref name="Places"/>), and O is a multiple of I.</summary>
/// <param name="Places">Takes a level's nodes to the sensors.</param>
/// <param name="Timing">Takes every sensor at every level to the readings.</param>
/// <param name="Weight">The diagonal of O.</param>
internal sealed record SensorMatrices(SparseMatrix Places, SparseMatrix Timing, double Weight)
{
    public int Count => Places.RowCount;

    public SparseMatrix TimingTransposed { get; } = Timing.Transpose();

    /// <summary>TimingᵀO Timing, which links a sensor to itself alone, at its own and the next levels.</summary>
    public SparseMatrix Gram { get; } = Timing.Transpose().Times(Timing).Scaled(Weight);
}

/// <summary>
/// A problem in time as sums of products T ⊗ X, which take the memory of one level: V = Mt ⊗ Norm, M = Mt ⊗ Diffusion + Kt ⊗ Inertia
/// and B = Mt ⊗ Steady + Dt ⊗ Storage, with Mt, Kt and Dt the P1 matrices in time. Multipliers vanish at the first and last level.
/// </summary>
internal sealed class SeparableMatrices
{
    /// <param name="time">The levels.</param>
    /// <param name="space">The matrices of one.</param>
    /// <param name="given">The nodes whose values are imposed at every level.</param>
    /// <param name="isStartGiven">Whether the whole first level is imposed too.</param>
    public SeparableMatrices(TimeGrid time, SpaceMatrices space, int[] given, bool isStartGiven)
    {
        (Time, Space, GivenNodes, IsStartGiven) = (time, space, given, isStartGiven);
        int[] all = Indices.All(Levels), inner = all[1..^1];
        var mass = time.Mass();
        V = new KroneckerSum((mass, space.Norm));
        M = new KroneckerSum((mass.Select(inner, inner), space.Diffusion), (time.Stiffness().Select(inner, inner), space.Inertia));
        B = new KroneckerSum((mass.Select(inner, all), space.Steady), (time.Derivative().Select(inner, all), space.Storage));
    }

    public TimeGrid Time { get; }

    public SpaceMatrices Space { get; }

    public int[] GivenNodes { get; }

    public bool IsStartGiven { get; }

    public KroneckerSum V { get; }

    public KroneckerSum M { get; }

    public KroneckerSum B { get; }

    public KroneckerSum BTransposed => field ??= B.Transpose();

    /// <summary>Null where nodes are observed.</summary>
    public SensorMatrices? Sensors { get; init; }

    public int Levels => Time.Steps + 1;

    public int Nodes => Space.Norm.RowCount;

    public int FreeNodes => Space.Diffusion.RowCount;

    public long Bytes => V.Bytes + M.Bytes + (2 * B.Bytes) + (3 * Sensors?.Timing.Bytes ?? 0);

    /// <summary>The sensors' C.</summary>
    public LinearMap Observation => field ??= LinearMap.Product(Sensors!.Timing, AtEachLevel(Sensors.Places));

    /// <summary>Its transpose.</summary>
    public LinearMap Spread => field ??= LinearMap.Product(AtEachLevel(Sensors!.Places.Transpose()), Sensors.TimingTransposed);

    /// <summary>Sets a vector to zero at the given unknowns.</summary>
    public void Confine(Span<double> u)
    {
        if (IsStartGiven)
            u[..Nodes].Clear();
        for (var level = 0; level < Levels; level++)
        {
            foreach (var node in GivenNodes)
                u[(level * Nodes) + node] = 0;
        }
    }

    private KroneckerSum AtEachLevel(SparseMatrix matrix) => new((SparseMatrix.Identity(Levels), matrix));
}
