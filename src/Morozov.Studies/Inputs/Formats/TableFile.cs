using Morozov.Numerics;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Inputs.Formats;

/// <summary>Whether the cells of a line name the columns that a reader is looking for.</summary>
internal delegate bool HeaderTest(IReadOnlyList<string> cells);

/// <summary>Chooses the format of a file by its content.</summary>
internal static class TableFile
{
    private const string ThinOut = "Thin the readings out.";

    public static Table Read(InputFile file, HeaderTest isHeader)
    {
        if (file.Content.Length > InputLimits.Bytes)
            throw new InputException($"the file is larger than the limit of {InputLimits.Bytes >> 20} MiB. {ThinOut}", file.Name);
        var text = TextDecoder.Decode(file.Content, file.Name);
        CheckSize(text, file.Name);
        return DelimitedText.Read(text, file.Name, isHeader);
    }

    private static void CheckSize(string text, string fileName)
    {
        var number = 0;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            if (++number > InputLimits.Lines + 1)
                throw new InputException($"the file has more than the limit of {InputLimits.Lines} lines. {ThinOut}", fileName);
            if (line.End.Value - line.Start.Value > InputLimits.LineLength)
            {
                throw new InputException(
                    $"the line is over the limit of {InputLimits.LineLength} characters. Give each reading a line.", fileName, number);
            }
        }

        if (text.AsSpan().IsWhiteSpace())
            throw new InputException("the file is empty. It needs a header such as x,y,value, and a line for each reading.", fileName);
    }
}
