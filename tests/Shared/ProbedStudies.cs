using System.Globalization;

namespace Morozov.Testing;

/// <summary>Small studies with probes, whose answers are known in closed form.</summary>
internal static class ProbedStudies
{
    public const string Face = "=face, <img src=x>";

    /// <summary>A square held at 300 on the right. In frame i it is at 300 + 10(i + 1)(1 − x), so the flux in is 10(i + 1).</summary>
    public static string Wall { get; } = $$"""
        name: wall
        domain:
          box: {x: 1, y: 1}
          h: 1/10
          sensors: [{{string.Join(", ", Sensors.Select(i => $"{{name: s{i}, x: {Place(i % 5)}, y: {Place(i / 5)}}}"))}}]
        boundary: {right: {value: 300}, top: {flux: 0}, bottom: {flux: 0} }
        data: {file: wall.csv}
        formulation: mixed
        prior: mean
        rule: leave-one-out
        probes:
          "{{Face}}": {at: {x: 0, y: 0.5} }
          delta: {flux: left}
        """;

    /// <summary>Readings with a ripple of 0.01. In the frame "evening", sensor s7 is 0.2 too high.</summary>
    public static string WallReadings { get; } = string.Join('\n', new[] { "morning", "noon", "evening" }
        .Select((frame, index) => string.Join(',', Sensors.Select(i => Reading(index, i)).Prepend(frame)))
        .Prepend(string.Join(',', Sensors.Select(i => $"s{i}").Prepend("frame"))));

    /// <summary>
    /// A bar of conductivity 2, insulated on the right, that takes the flux 2 on the left: u = (1 − x)²/2 + 2t, so the face is at ½ + 2t.
    /// </summary>
    public const string Torch = """
        name: torch
        problem: heat
        domain: {box: {x: 1}, h: 1/20, sensors: [{name: tc, x: 0.2}]}
        equation: {conductivity: 2}
        boundary: {right: {flux: 0}}
        time: {initial: (1 - x)^2/2}
        unknown: {"<b>&": {flux: left}}
        data: {file: torch.csv, sigma: 0.01}
        probes: {face: {at: {x: 0}}}
        """;

    /// <summary>Forty readings with a ripple of 0.01. That at t = 1 is 3 too high.</summary>
    public static string TorchReadings { get; } = string.Join('\n', Enumerable.Range(1, 40)
        .Select(i => FormattableString.Invariant($"{i / 20.0},{0.32 + (i / 10.0) + (0.01 * Math.Sin(i * i)) + (i == 20 ? 3 : 0)}"))
        .Prepend("time,tc"));

    /// <summary>A strip that takes the flux 1 + x through its top, under six sensors.</summary>
    public const string Strip = """
        name: strip
        domain:
          box: {x: 2, y: 0.5}
          h: 1/8
          sensors: [{x: 0.1, y: 0.4}, {x: 0.5, y: 0.4}, {x: 0.9, y: 0.4}, {x: 1.2, y: 0.4}, {x: 1.5, y: 0.4}, {x: 1.9, y: 0.4}]
        boundary: {left+right: {flux: 0}, bottom: {transfer: 5, ambient: 0}}
        truth: {boundary: {top: {flux: 1 + x}}}
        noise: {sigma: 0.005}
        probes: {heat: {flux: top}}
        """;

    /// <summary>u = x² + 2t, so the face at x = 0 is at 2t.</summary>
    public const string Warming = """
        name: warming
        problem: heat
        domain: {box: {x: 1}, h: 1/10, sensors: [{name: tc, x: [0.1, 0.8]}]}
        boundary: {right: {flux: 2}}
        time: {end: 2, steps: 8, initial: x^2}
        solution: x^2 + 2*t
        noise: {sigma: 0.01, replicates: 4}
        formulation: mixed
        probes: {face: {at: {x: 0}}}
        """;

    private static IEnumerable<int> Sensors => Enumerable.Range(0, 25);

    private static string Place(int index) => $"{(2 * index) + 1}/10";

    private static string Reading(int frame, int sensor) =>
        (300 + ((frame + 1) * (9 - (2 * (sensor % 5)))) + (0.01 * Math.Sin(sensor * sensor)) + (frame == 2 && sensor == 7 ? 0.2 : 0))
        .ToString(CultureInfo.InvariantCulture);
}
