namespace Morozov.Numerics.Algebra;

/// <summary>The two triangular solves over one branch of a factor, on rows of one or more lanes.</summary>
internal unsafe interface ISweeps
{
    static abstract int Lanes { get; }

    static abstract void Copy(double* row, double* target);

    static abstract void Add(double* row, double* target);

    /// <summary>x ← L⁻¹x, from the start of the branch's columns.</summary>
    static abstract void Forward(Supernodes tree, Branch branch, double* columns, double* x);

    /// <summary>x ← L⁻ᵀD⁻¹x, from the end of the branch's columns.</summary>
    static abstract void Backward(Supernodes tree, Branch branch, double* columns, double* reciprocals, double* x);
}
