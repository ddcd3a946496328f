namespace Morozov.Numerics.Algebra;

/// <summary>The inverse of a definite matrix by preconditioned conjugate gradients, to a relative error in its energy norm.</summary>
internal sealed class ConjugateGradients(LinearMap matrix, IFactor preconditioner, double tolerance) : IFactor
{
    private const int MaxSteps = 2000;

    public int Size => matrix.RowCount;

    public long Bytes => preconditioner.Bytes;

    public void Solve(Span<double> vector)
    {
        using Scratch first = new(Size), second = new(Size), third = new(Size);
        Span<double> solution = vector[..Size], residual = first.Values, direction = second.Values, work = third.Values;
        solution.CopyTo(residual);
        solution.Clear();
        direction.Clear();
        double start = 0, previous = 1;
        for (var step = 0; step < MaxSteps; step++)
        {
            residual.CopyTo(work);
            preconditioner.Solve(work);
            var energy = Vectors.Dot(residual, work);
            start = step == 0 ? energy : start;
            if (!(energy > tolerance * tolerance * start))
                return;
            Vectors.Scale(direction, energy / previous, direction);
            Vectors.AddScaled(direction, 1, work);
            matrix.Multiply(direction, work);
            var length = energy / Vectors.Dot(direction, work);
            Vectors.AddScaled(solution, length, direction);
            Vectors.AddScaled(residual, -length, work);
            previous = energy;
        }

        throw new ArithmeticException("Conjugate gradients did not converge. Check the mesh's units and its flattest cells.");
    }
}
