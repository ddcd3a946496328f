namespace Morozov.Numerics.Text;

/// <summary>Names from a file that is not UTF-8, in which every letter outside ASCII has become one and the same mark.</summary>
internal static class LostLetters
{
    public const char Mark = '\uFFFD';

    private const string Remedy = " \uFFFD stands for a character that is not UTF-8: save the file that has it as UTF-8.";

    public static bool AreIn(string? text) => text?.Contains(Mark, StringComparison.Ordinal) == true;

    /// <summary>A name as such a file would have it.</summary>
    public static string Blur(string name) => string.Concat(name.Select(letter => char.IsAscii(letter) ? letter : Mark));

    /// <summary>Whether two names differ by their lost letters alone. It makes them one only if no other name fits too.</summary>
    public static bool MayBeSame(string one, string? other) =>
        other is not null && (AreIn(one) || AreIn(other)) && Blur(one).Equals(Blur(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>A message, with the remedy if it quotes a lost letter.</summary>
    public static string Explain(string problem) =>
        AreIn(problem) && !problem.Contains(Remedy, StringComparison.Ordinal) ? problem + Remedy : problem;
}
