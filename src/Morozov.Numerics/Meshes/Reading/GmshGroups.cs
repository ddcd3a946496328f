namespace Morozov.Numerics.Meshes.Reading;

/// <summary>
/// Works out the groups of a Gmsh file. Format 2 gives each element a physical tag; format 4 gives each entity a list of them.
/// A file with no physical group of cells or facets is grouped by its entities instead.
/// </summary>
internal sealed class GmshGroups(MeshDraft draft)
{
    private readonly Dictionary<(int Dimension, int Tag), (int? Origin, List<int> Physicals)> _entities = [];
    private readonly List<(int Dimension, int Element, int Entity, int Physical)> _elements = [];
    private readonly HashSet<int> _physicalDimensions = [];

    /// <summary>Whether the geometry is known to be more than a line.</summary>
    public bool HasSurfaces => _entities.Keys.Any(entity => entity.Dimension > 1) || _physicalDimensions.Any(dimension => dimension > 1);

    public void ReadNames(MeshScanner scanner)
    {
        for (var left = scanner.Count("physical names"); left > 0; left--)
        {
            var (dimension, number) = (scanner.Tag("a physical group's dimension"), scanner.Tag("a physical group's number"));
            var name = MeshScanner.Text(scanner.RestOfLine()).Trim().Trim('"');
            if (name.Length > 0 && dimension is >= 0 and <= 3)
                draft.Groups[dimension].Name(Math.Abs(number), name);
            _physicalDimensions.Add(dimension);
        }
    }

    public void ReadEntities(GmshInput input, bool isPartitioned)
    {
        input.BeginData();
        if (isPartitioned)
        {
            input.Size("the number of partitions");
            for (var left = 2 * input.Count("ghost entities"); left > 0; left--)
                input.Integer("a ghost entity");
        }

        int[] counts = [input.Count("points"), input.Count("curves"), input.Count("surfaces"), input.Count("volumes")];
        for (var dimension = 0; dimension < counts.Length; dimension++)
        {
            for (var i = 0; i < counts[dimension]; i++)
                ReadEntity(input, dimension, isPartitioned);
        }
    }

    /// <param name="dimension">From 0 for a point to 3 for a tetrahedron.</param>
    /// <param name="element">Its index in the draft.</param>
    /// <param name="entity">The point, curve, surface or volume that it meshes.</param>
    /// <param name="physical">Its own physical tag, or 0.</param>
    public void Add(int dimension, int element, int entity, int physical)
    {
        _elements.Add((dimension, element, entity, physical));
        if (physical != 0)
            _physicalDimensions.Add(dimension);
    }

    public void Apply()
    {
        var facetDimension = draft.Dimension - 1;
        var hasPhysicals = _physicalDimensions.Overlaps([facetDimension, facetDimension + 1]);
        foreach (var (dimension, element, entity, physical) in _elements.Where(element => element.Dimension >= facetDimension))
        {
            var groups = draft.Groups[dimension];
            var (origin, physicals) = _entities.TryGetValue((dimension, entity), out var known) ? known : (entity, []);
            if (!hasPhysicals && origin is { } number)
                groups.Add(number, element);

            // The sign of a physical tag is only the entity's orientation.
            if (physical != 0)
                groups.Add(Math.Abs(physical), element);
            foreach (var tag in physicals)
                groups.Add(Math.Abs(tag), element);
        }
    }

    private void ReadEntity(GmshInput input, int dimension, bool isPartitioned)
    {
        var tag = input.Integer("an entity's number");
        var (parentDimension, parent) = (dimension, tag);
        if (isPartitioned)
        {
            (parentDimension, parent) = (input.Integer("the dimension of an entity's parent"), input.Integer("an entity's parent"));
            input.Integers("partitions");
        }

        input.SkipReals(dimension == 0 ? 3 : 6, "an entity's bounding box");
        var physicals = input.Integers("physical tags");
        if (dimension > 0)
            input.Integers("bounding entities");

        // The cut between two partitions of a surface inherits the surface's tags, which are not those of curves.
        _entities[(dimension, tag)] = parentDimension == dimension ? (parent, physicals) : (null, []);
        if (physicals.Count > 0)
            _physicalDimensions.Add(dimension);
    }
}
