using Morozov.Numerics;
using Morozov.Studies.Formulas;
using Morozov.Studies.Syntax;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Settings;

/// <summary>The meaning of {table: FILE} until a scenario is made, which holds the file's rows.</summary>
internal sealed record TableName(string Name);

/// <summary>A property that may follow u: a formula that may use it, or a table of it. A table's meaning is its canonical text.</summary>
internal sealed class LawKind(NumberKind numbers) : FormulaKind(numbers)
{
    public const string TableKey = "table";

    private const string Example = "{table: [[300, 14], [600, 19]]}";

    protected override bool TakesState => true;

    public static bool FollowsState(object meaning) =>
        meaning is TableName || (meaning is string text && (PropertyTable.IsTable(text) || Formula.Parse(text).UsesState));

    /// <summary>A region may be named table too, and then has numbers or formulas.</summary>
    public override bool IsOneValue(Node node) => base.IsOneValue(node)
        || (node is MapNode { Entries: [{ Key: TableKey, Value: var rows }] } && !rows.AsItems().DefaultIfEmpty(rows).All(IsRegionsValue));

    public override Value Read(Node node, string key)
    {
        if (node is not MapNode { Entries: [{ Key: TableKey, Value: var content }] })
            return base.Read(node, key);
        if (content is not ListNode list)
        {
            var name = TextKind.Line.Read(content, $"{key}.{TableKey}");
            return name with { Meaning = new TableName(name.Label) };
        }

        var rows = list.Items.Select(item => item is ListNode { Items: [var u, var value] }
            ? (Number(u, $"A u in the table of {key}"), Number(value, $"A value in the table of {key}"))
            : throw item.Place.Error($"Each row of the table of {key} must be two numbers, u and the value, as in {Example}."));
        var text = PropertyTable.Checked(
            [.. rows], key, Range, (row, problem) => (row < 0 ? list : list.Items[row]).Place.Error(problem)).Text;
        return new Value(new AxisValue(text), text, node.Place);
    }

    private static double Number(Node node, string subject) => (double)NumberKind.Any.Read(node, subject).Meaning;

    private bool IsRegionsValue(Node node)
    {
        if (node is not ScalarNode scalar)
            return node is MapNode;
        try
        {
            _ = Numbers.TryParse(scalar.Text, out _) || UncertainNumber.IsSpelt(scalar.Text) ? null : Read(scalar, TableKey);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
