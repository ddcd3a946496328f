using Morozov.Numerics.Meshes.Generation;
using Morozov.Numerics.Text;

namespace Morozov.Numerics;

/// <summary>The user's input is at fault. The message names the place, the value and the remedy, and is shown as it is.</summary>
public class InputException : Exception
{
    /// <summary>Describes a fault, with its file and one-based line where they are known.</summary>
    public InputException(string problem, string? file = null, int? line = null)
        : base((file is null ? "" : line is null ? $"{file}: " : $"{file}, line {line}: ") + LostLetters.Explain(problem))
    {
        Problem = LostLetters.Explain(problem);
        File = file;
        Line = line;
    }

    /// <summary>The message without its place.</summary>
    public string Problem { get; }

    /// <summary>The file as the user named it.</summary>
    public string? File { get; }

    /// <summary>The one-based line in <see cref="File"/>.</summary>
    public int? Line { get; }
}
