using Morozov.Numerics.Meshes.Generation;
using static System.FormattableString;

namespace Morozov.Numerics.Meshes;

/// <summary>The observed part ω of the unit square. Every factory refuses a region that cannot be meshed.</summary>
public sealed class ObservedRegion
{
    /// <summary>The least radius of a disk, and the narrowest gap in the three standard regions.</summary>
    private const double SmallestSize = 1e-5;

    private const double SmallestSide = 1e-3;

    /// <summary>Beyond this, rounding of a shape's coordinates is no longer far below the tolerance for touching.</summary>
    private const double LargestSize = 100;

    private const double SmallestFraction = 1e-8;

    /// <summary>How far the four outer disks are from the centre, along each axis.</summary>
    private const double FiveDisksOffset = 0.28;

    private ObservedRegion(IReadOnlyList<Curve> curves) => Curves = curves;

    /// <summary>The most disks and rectangles in a union.</summary>
    internal static int MaxShapes => 200;

    internal IReadOnlyList<Curve> Curves { get; }

    /// <summary>A centred disk.</summary>
    /// <param name="alpha">Its area.</param>
    /// <exception cref="InputException">The disk does not fit in the square.</exception>
    public static ObservedRegion Disk(double alpha)
    {
        CheckFraction(alpha);
        var largest = Area(0.5 - SmallestSize);
        if (alpha > largest)
            throw Misfit(alpha, "the disk leaves the square", "largest", Math.Floor(largest * 1e4) / 1e4);
        return new ObservedRegion([.. Sketch.Square, Circle(0, 0, alpha)]);
    }

    /// <summary>All of the square outside a centred disk.</summary>
    /// <param name="alpha">The area outside the disk.</param>
    /// <exception cref="InputException">The disk does not fit in the square.</exception>
    public static ObservedRegion Exterior(double alpha)
    {
        CheckFraction(alpha);
        var smallest = 1 - Area(0.5 - SmallestSize);
        if (alpha < smallest)
            throw Misfit(alpha, "the unobserved disk leaves the square", "smallest", Math.Ceiling(smallest * 1e4) / 1e4);
        return new ObservedRegion([.. Sketch.Square, Circle(0, 0, 1 - alpha) with { ObservedOnLeft = false, ObservedOnRight = true }]);
    }

    /// <summary>Five equal disks, at the centre and at (0.5 ± 0.28, 0.5 ± 0.28).</summary>
    /// <param name="alpha">Their total area.</param>
    /// <exception cref="InputException">The disks overlap.</exception>
    public static ObservedRegion FiveDisks(double alpha)
    {
        const double D = FiveDisksOffset;
        CheckFraction(alpha);
        var largest = 5 * Area(((D * Math.Sqrt(2)) - SmallestSize) / 2);
        if (alpha > largest)
            throw Misfit(alpha, "the five disks overlap", "largest", Math.Floor(largest * 1e4) / 1e4);
        (double X, double Y)[] offsets = [(0, 0), (-D, -D), (D, -D), (D, D), (-D, D)];
        return new ObservedRegion([.. Sketch.Square, .. offsets.Select(offset => Circle(offset.X, offset.Y, alpha / 5))]);
    }

    /// <summary>What disks and rectangles cover of the square. They may overlap, touch, and reach beyond the square.</summary>
    /// <param name="disks">The disks, in any order.</param>
    /// <param name="rectangles">The rectangles, in any order.</param>
    /// <exception cref="InputException">A shape has no size, or the shapes cover nothing of the square.</exception>
    public static ObservedRegion Union(IEnumerable<Disk> disks, IEnumerable<Rectangle> rectangles)
    {
        var (allDisks, allRectangles) = (disks.ToList(), rectangles.ToList());
        if (allDisks.Count + allRectangles.Count > MaxShapes)
            throw new InputException($"there are more than the limit of {MaxShapes} shapes. Use a mesh file.");
        foreach (var (index, disk) in allDisks.Index())
            CheckShape($"disk {index + 1}", disk.Centre, SmallestSize, ("radius", disk.Radius));
        foreach (var (index, (x, y, width, height)) in allRectangles.Index())
            CheckShape($"rectangle {index + 1}", new Point(x, y), SmallestSide, ("width", width), ("height", height));

        var curves = Arrangement.Outline(allDisks, allRectangles);
        if (!curves.Exists(curve => curve.ObservedOnLeft || curve.ObservedOnRight))
            throw new InputException("the disks and rectangles cover nothing of the unit square. Give centres between 0 and 1.");
        return new ObservedRegion(curves);
    }

    private static double Area(double radius) => Math.PI * radius * radius;

    private static Arc Circle(double dx, double dy, double area) => Arc.Circle(new Disk(0.5 + dx, 0.5 + dy, Math.Sqrt(area / Math.PI)));

    private static InputException Misfit(double alpha, string problem, string extreme, double limit) =>
        new(Invariant($"{problem} at fraction {alpha:G6}. The {extreme} fraction that works is {limit}."));

    private static void CheckFraction(double alpha)
    {
        if (alpha is not (>= SmallestFraction and <= 1 - SmallestFraction))
            throw new InputException(Invariant($"the fraction is {alpha}. It must lie between 0 and 1, at least 1e-8 from either."));
    }

    private static void CheckShape(string shape, Point centre, double smallest, params ReadOnlySpan<(string Name, double Value)> sizes)
    {
        if (!(centre.Length <= LargestSize))
            throw new InputException($"{shape} is centred at {centre}, far from the unit square. Give a centre between 0 and 1.");
        foreach (var (name, value) in sizes)
        {
            if (value >= smallest && value <= LargestSize)
                continue;
            var range = Invariant($"{smallest:0.#####} and {LargestSize}");
            throw new InputException(Invariant($"the {name} of {shape} is {value}. It must lie between {range}."));
        }
    }
}
