using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Tests.Algebra;

public class GraphOrderTests
{
    /// <summary>The sides of each grid, how many separate copies there are, and whether one more vertex is linked to all.</summary>
    [Theory]
    [InlineData(60, 60, 1, 1, false)]
    [InlineData(60, 60, 1, 1, true)]
    [InlineData(20, 20, 1, 9, false)]
    [InlineData(14, 14, 14, 1, false)]
    [InlineData(3000, 1, 1, 1, true)]
    public void A_shuffled_grid_fills_about_as_little_as_when_dissected_by_its_coordinates(int x, int y, int z, int copies, bool hasHub)
    {
        var count = x * y * z * copies;
        var label = Indices.All(count);
        new Random(1).Shuffle(label);
        int[] strides = [1, x, x * y, x * y * z], sides = [x, y, z, copies];
        var places = Indices.All(4)
            .Select(axis => Indices.Positions(label, count).Select(i => (double)(i / strides[axis] % sides[axis])).ToArray());
        var grid = Graph(count, from i in Indices.All(count)
                                from axis in Indices.All(3)
                                where i / strides[axis] % sides[axis] > 0
                                select (label[i], label[i - strides[axis]]));
        var graph = !hasHub ? grid : grid.Plus(Graph(count, Indices.All(count).Select(i => (0, i))));

        var found = GraphOrder.Of(graph, default);

        Assert.Equal(Indices.All(count), found.Order.Order());
        var geometric = GraphOrder.Count(grid, NestedDissection.Order(grid, [.. places], default), long.MaxValue, default).Fill;
        Assert.InRange(found.Fill, count, (1.25 * geometric) + (hasHub ? count : 0));
    }

    [Fact]
    public void The_count_of_the_fill_is_that_of_eliminating_a_random_graph()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (random, count) = (new Random(seed), 1 + (3 * seed));
            var graph = Graph(count, Indices.All(random.Next(3 * count)).Select(_ => (random.Next(count), random.Next(count))));

            var found = GraphOrder.Of(graph, default);

            var links = Indices.All(count).Select(i => graph.Entries(i).Select(k => graph.Columns[k]).Append(i).ToHashSet()).ToArray();
            foreach (var pivot in found.Order)
            {
                foreach (var other in links[pivot].Where(other => other != pivot))
                    links[other] = [.. links[other].Union(links[pivot]).Where(vertex => vertex != pivot)];
            }

            Assert.Equal(Indices.All(count), found.Order.Order());
            Assert.Equal(links.Sum(column => column.Count), found.Fill);
        }
    }

    private static SparseMatrix Graph(int count, IEnumerable<(int, int)> links)
    {
        var list = links.ToList();
        var graph = new SparseBuilder(count, count, 2 * list.Count);
        foreach (var (i, j) in list)
        {
            graph.Add(i, j, 1);
            graph.Add(j, i, 1);
        }

        return graph.Build();
    }
}
