using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>Reads zip: a list of axes that move together, or a list of such lists.</summary>
internal static class ZipReader
{
    public static List<List<Assignment>> Read(Node? node, List<Assignment> axes, List<Assignment> sampled)
    {
        if (node is null)
            return [];

        var taken = new HashSet<Assignment>();
        var groups = node.AsItems().Any(item => item is ListNode) ? node.AsItems() : [node];
        return [.. groups.Select(group => ReadGroup(group, axes, sampled, taken))];
    }

    private static List<Assignment> ReadGroup(Node node, List<Assignment> axes, List<Assignment> sampled, HashSet<Assignment> taken)
    {
        if (node.AsItems().Count < 2)
            throw node.Place.Error("zip needs two axes or more. Write, for example, zip: [domain.h, noise.level].");

        List<Assignment> group = [];
        foreach (var item in node.AsItems())
        {
            var axis = AxisNames.Find(item.AsScalar(SweepKeys.Zip).Text, item.Place, SweepKeys.Zip, axes, axis => axis.Setting);
            var key = axis.Setting.Key;
            if (sampled.Contains(axis))
                throw item.Place.Error(
                    $"{key} is sampled or searched, so it cannot be zipped. Give its range points, or take it out of zip.");
            if (!taken.Add(axis))
                throw item.Place.Error($"zip names {key} twice. Put all the axes that move together in one list.");
            if (group is [var leader, ..] && leader.Count != axis.Count)
            {
                throw item.Place.Error(
                    $"Zipped axes need equally many values, but {leader.Setting.Key} has {leader.Count:N0} and {key} has {axis.Count:N0}.");
            }

            group.Add(axis);
        }

        return group;
    }
}
