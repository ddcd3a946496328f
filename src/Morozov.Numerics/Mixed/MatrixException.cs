namespace Morozov.Numerics.Regularisation;

/// <summary>One of a user's own matrices is at fault. Its rows and columns are counted from 1 in the message.</summary>
public sealed class MatrixException : InputException
{
    internal MatrixException(string symbol, string problem) : base($"{symbol} {problem}") => Symbol = symbol;

    /// <summary>Which: C, B, V, M, O, or E for the norm of errors.</summary>
    public string Symbol { get; }
}
