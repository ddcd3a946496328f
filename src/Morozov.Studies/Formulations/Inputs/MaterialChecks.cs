using Morozov.Numerics;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>Refuses temperatures below absolute zero, and laws that fail at a temperature that the part is known to have.</summary>
internal static class MaterialChecks
{
    /// <summary>A field is tried at about so many places, and as many times.</summary>
    private const int Samples = 200;

    /// <summary>A law is tried in so many steps from the lowest known u to the highest.</summary>
    private const int Steps = 16;

    /// <summary>The share of the readings at either end that may be wild.</summary>
    private const double Wild = 0.02;

    public static void Check(Scenario scenario, PosedProblem posed, MeasuredData? data)
    {
        if ((posed.TwinEquation ?? posed.Equation).IsLinear && scenario.AbsoluteZero is null)
            return;
        var (mesh, known) = (posed.Equation.Mesh, Readings(scenario, data));
        foreach (var (setting, field, simplices) in posed.Fields.Made)
        {
            var path = setting.Declaration.Path;
            if (!path.Any(part => part is "ambient" or "value" or "initial"))
                continue;
            var times = field.IsSteady || path.Contains("initial") ? [0] : Some(TimeGrid.LevelsOf(scenario.Time));
            double[] values = [.. from place in Places(mesh, simplices) from t in times select field.At(place, t)];
            values = Array.FindAll(values, double.IsFinite);
            if (values.Length > 0 && values.Min() < scenario.AbsoluteZero)
            {
                var verb = values.Min() < values.Max() ? "falls to" : "is";
                throw new SettingException($"{setting.Key} {verb} {BelowZero(scenario, values.Min())}", setting);
            }

            if (!path.Contains("ambient"))
                known.AddRange(values);
        }

        foreach (var (setting, field, simplices) in posed.Fields.Made.Where(made => !made.Field.IsLinear))
        {
            var text = scenario.Get(setting);
            if (PropertyTable.IsTable(text) && PropertyTable.Parse(text).Rows[0].U is var first && first < scenario.AbsoluteZero)
                throw new SettingException($"The table of {setting.Key} starts at u = {BelowZero(scenario, first)}", setting);
            if (known.Count > 0)
                Try(setting, text, field, Places(mesh, simplices), known.Min(), known.Max());
        }
    }

    /// <summary>The range of the readings.</summary>
    private static List<double> Readings(Scenario scenario, MeasuredData? data)
    {
        if (data is null)
            return [];
        var all = Enumerable.Range(0, data.FrameCount).SelectMany(data.Taken).ToList();
        foreach (var reading in all.Where(reading => reading.Value < scenario.AbsoluteZero))
        {
            throw new InputException(
                $"a reading is {BelowZero(scenario, reading.Value)} If it stands for no reading, declare it as data.missing.",
                data.FileName, reading.Line);
        }

        var (values, skipped) = (all.ConvertAll(reading => reading.Value).Order().ToList(), (int)(Wild * all.Count));
        return values.Count == 0 ? [] : [values[skipped], values[^(skipped + 1)]];
    }

    private static void Try(Setting setting, string text, Field field, List<Position> places, double least, double most)
    {
        foreach (var u in Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(least, most, (double)step / Steps)))
        {
            foreach (var value in places.Select(place => field.Given(place, u)))
            {
                if ((double.IsFinite(value) ? setting.Kind.Range!.Broken(value) : "finite") is not { } bound)
                    continue;
                throw new SettingException(
                    $"{setting.Key} {Wording.Quote(text)} is {value:G6} at u = {u:G6}, which the part reaches, but must be {bound}. Check "
                    + "the formula, and the unit of u that it expects.",
                    setting);
            }
        }
    }

    private static string BelowZero(Scenario scenario, double value) =>
        $"{value:G6}, which is below absolute zero in {scenario.Get(EquationKeys.Temperature).ToName()}. "
        + "Correct it, or change temperature.";

    private static List<Position> Places(SimplexMesh mesh, IReadOnlyList<Simplex> simplices) => [.. Some(simplices).Select(mesh.Centre)];

    private static T[] Some<T>(IReadOnlyList<T> all) => [.. all.Where((_, index) => index % ((all.Count / Samples) + 1) == 0)];
}
