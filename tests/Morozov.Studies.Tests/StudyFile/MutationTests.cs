using Morozov.Numerics;
using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Tests.StudyFile;

public class MutationTests
{
    private static readonly string[] Pieces =
    [
        "[", "]", "{", "}", ":", ": ", ",", "- ", "\n", "\n  ", "\t", "\"", "'", "\\", "#", "&a ", "*a",
        "<<: ", "!", "!!", "? ", "|", ">", "%",
        "---\n", "...\n", "%YAML ", "%TAG ", "~", "-", "0", "1e99", "1e-99", "999999999999", ".nan", "/", "^", "(", "\"\\U", "\"\\x", "\0",
        "\u2028", "\ufeff", "\ud800", "é", "{from: 1, to: 2}", "\nzip: [tau, modes]\n",
        "\nexclude: [{tau: 1}]\n", "\nsample: {points: 3}\n",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_damaged_study_gives_a_message_or_scenarios_that_can_be_stored(int seed)
    {
        var random = new Random(seed);
        string[] originals =
        [
            .. StudyExamples.All.Select(example => example.Text[example.Text.IndexOf("name:", StringComparison.Ordinal)..]),
            """{"name": "j", "domain": {"h": [0.1, "1/20"]}, "noise": {"level": {"from": 0.01, "to": 0.1, "step": 0.03}}}""",
            "tau: &a [1, 2]\nnoise: {seed: *a, model: [split, uniform]}\nzip: [tau, seed]\nexclude: [{tau: 2, noise.model: split}]",
            Load.Measured + "  delta: [0.01, 0.02]\n",
        ];
        var (loaded, refused) = (0, 0);
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = originals[random.Next(originals.Length)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
                text = Mutate(text, originals[random.Next(originals.Length)], random);

            try
            {
                var scenario = Load.Study(text).Points[^1].Scenario;
                Assert.Equal(scenario, ScenarioIdentity.FromJson(scenario.ToJson()));
                loaded++;
            }
            catch (InputException error)
            {
                Assert.True(error.File is not null && !error.Message.Any(char.IsControl), error.Message);
                refused++;
            }
            catch (Exception error)
            {
                Assert.Fail($"{text}\n{error}");
            }
        }

        Assert.True(loaded > 100 && refused > 100, $"{loaded} loaded and {refused} refused");
    }

    private static string Mutate(string text, string donor, Random random)
    {
        var at = random.Next(text.Length + 1);
        var end = Math.Min(text.Length, at + random.Next(1, 8));
        var lines = donor.Split('\n');
        return random.Next(6) switch
        {
            0 => text[..at],
            1 => text[..at] + text[end..],
            2 => text[..at] + Pieces[random.Next(Pieces.Length)] + text[end..],
            3 => text.Insert(text.IndexOf('\n', at) + 1, lines[random.Next(lines.Length)] + "\n"),
            _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
        };
    }
}
