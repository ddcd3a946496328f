namespace Morozov.Studies.Tables;

/// <summary>How a study states the noise of its readings. With none of the three, a file's own deviations state it.</summary>
/// <param name="Delta">δ itself.</param>
/// <param name="Level">δ relative to the norm of a frame's data.</param>
/// <param name="Sigma">The standard deviation of one reading.</param>
public readonly record struct NoiseSize(double? Delta, double? Level, double? Sigma);
