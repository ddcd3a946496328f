namespace Morozov.Studies.Inputs.Tables;

/// <summary>Chooses the column of readings among those that have no other meaning.</summary>
internal static class ValueColumn
{
    public static int Choose(Sheet sheet)
    {
        if (sheet.Claim(Vocabulary.Value) is { } named)
            return named;
        var spare = sheet.Free.Where(column => !Vocabulary.Label.Contains(sheet.Names[column].Key)).ToList();
        var candidates = spare.Count > 1 ? spare.FindAll(column => Vocabulary.LikelyValue.Contains(sheet.Names[column].Key)) : spare;
        var chosen = candidates is [var only] ? sheet.Claim(only) : throw sheet.Missing("value");
        sheet.Notice($"the readings are taken from the column {sheet.Names[chosen]}, as none is named value.");
        return chosen;
    }
}
