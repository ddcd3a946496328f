using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using static System.FormattableString;

namespace Morozov.Numerics.Inputs;

/// <summary>What the answer of a non-linear problem says against its own model.</summary>
internal static class PartDoubts
{
    /// <summary>A positive number is not told if its logarithm has this deviation: its band then spans a factor of four.</summary>
    private const double UntoldDeviation = 0.35;

    /// <summary>Nor is another if its band holds 0, and is so many times as wide as it would be with all else known.</summary>
    private const double UntoldInflation = 1e3;

    /// <summary>The numbers that the readings cannot tell.</summary>
    public static IEnumerable<string> OfNumbers(IReadOnlyList<FreeNumber> numbers, SizeFit fit, AveragedPosterior posterior)
    {
        bool IsUntold(FreeNumber number, int j)
        {
            var (coordinate, deviation) = (posterior.Probes[^(numbers.Count - j)], Math.Sqrt(posterior.Variances[^(numbers.Count - j)]));
            var column = fit.Design.Constants[^(numbers.Count - j)];
            return number.IsPositive ? deviation > UntoldDeviation : deviation > number.Reach / 2
                || (number.Deviation(coordinate, deviation) > Math.Abs(number.At(coordinate))
                    && deviation * Math.Sqrt(Vectors.Dot(column, column)) > UntoldInflation * fit.Best.Sigma);
        }

        if (numbers.Where(IsUntold).Select(number => number.Name).ToList() is [_, ..] names)
        {
            var unknowns = string.Join(" and ", fit.Design.Responses.Priors.Select(prior => $"'{prior.Unknown.Name}'"));
            var rivals = unknowns.Length == 0 ? "" : $"{(names.Count > 1 ? ", or" : "")} from the unknown {unknowns}";
            yield return $"The readings cannot tell {string.Join(" and ", names)}{(names.Count > 1 ? " apart" : "")}{rivals}, so what is "
                + "reported leans on the start, and the bands are wide. State one of them, or add a known heat or a sensor.";
        }
    }

    /// <summary>Where u leaves a table, or falls below absolute zero.</summary>
    public static IEnumerable<string> OfField(ForwardModel model, double[] field)
    {
        var equation = model.Problem.Equation;
        foreach (var term in model.Form.Terms.Where(term => term.Range is not null)
            .DistinctBy(term => (term.Name, term.Range, term.Nodes[0])))
        {
            var (least, most) = Vectors.Extremes(
                [.. Indices.All(model.Levels).SelectMany(level => term.Nodes.Select(node => field[(level * model.Space.Size) + node]))]);
            var (first, last) = term.Range!.Value;
            if (Math.Max(first - least, most - last) > 1e-3 * (last - first))
            {
                yield return Invariant(
                    $"u runs from {least:G5} to {most:G5}, beyond the table of the {term.Name}, which runs from {first:G5} to ")
                    + Invariant($"{last:G5} and is taken as level outside. Add rows to cover it.");
            }
        }

        if (field.Min() < equation.AbsoluteZero)
            yield return Invariant(
                $"u falls to {field.Min():G5}, below absolute zero. Check the unit of temperature, the conditions and the readings.");
    }
}
