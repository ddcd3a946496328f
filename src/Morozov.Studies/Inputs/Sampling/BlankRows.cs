using Morozov.Studies.Inputs.Tables;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>Exports often list every point, with no value where nothing was measured. A blank matters only in the observed set.</summary>
internal static class BlankRows
{
    private const int CandidateCells = 12;

    public static void Check(ReadingTable table, ObservedCells cells, double[] times)
    {
        if (table.Blanks.Count == 0)
            return;
        var outlines = cells.Outlines().ToList();
        var centres = new NearestPlaces(outlines.ConvertAll(Place.Mean));
        foreach (var blank in table.Blanks.Where(blank => times.Length == 0 || (blank.Time >= times[0] && blank.Time <= times[^1])))
        {
            var place = new Place(blank.X, blank.Y);
            if (centres.Nearest(place, CandidateCells).Exists(cell => Holds(outlines[cell.Index], place)))
            {
                throw table.Fault(
                    $"the value at {place}, which is observed, is missing or not a finite number. "
                    + "Fill it in, or delete the row to have it interpolated.",
                    blank.Line);
            }
        }
    }

    /// <summary>Whether a place is in a triangle or on an edge, with a margin for rounded coordinates.</summary>
    private static bool Holds(Place[] corners, Place place)
    {
        var sides = corners.Zip([.. corners[1..], corners[0]], (from, to) => (From: from, To: to)).ToList();
        var margin = 0.1 * sides.Min(side => (side.To - side.From).Length);
        return sides.Exists(side => place.Onto(side.From, side.To).Distance <= margin)
            || sides.TrueForAll(side => (side.To - side.From).Cross(place - side.From) > 0);
    }
}
