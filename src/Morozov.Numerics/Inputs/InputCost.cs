using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// About the memory and the time that an <see cref="InputSolver"/> takes. How many states a filter keeps, and how many filters a search
/// makes, depend on the readings, so those and the rates are fitted to parts in one to three dimensions.
/// </summary>
internal sealed class InputCost(InputSize size)
{
    /// <summary>Seconds for one multiplication and addition in a dense product; and for one entry of a covariance in space.</summary>
    private const double Product = 5e-11, Kernel = 2e-8;

    /// <summary>Seconds that the passes of one solve spend on each step and each tap, for each unknown, however small the state.</summary>
    private const double Pass = 4e-5;

    /// <summary>The filters that a first solve makes for each unknown, and the share of those that a later one adds.</summary>
    private const double Filters = 40, NewFilters = 0.2;

    /// <summary>The vectors of a Krylov space, which grow as the root of its outputs; and the full solves that certify it.</summary>
    private const double VectorsOfOne = 40, TrialSolves = 200;

    /// <summary>A solve among many in a panel takes this share of the time of one alone.</summary>
    private const double InPanel = 0.5;

    /// <summary>The linearisations of Gauss-Newton's method, those that search the sizes, and the cost of a step in linear ones.</summary>
    private const double Iterations = 6, Searches = 3, NewtonEffort = 10;

    /// <summary>What the collector has not yet freed.</summary>
    private const double Garbage = 1.3;

    public long Bytes
    {
        get
        {
            var others = size.Tolerances + (size.IsLinear ? 0 : Math.Min(Levels, TangentKnots.MostKnots));
            var models = Nodes * ((Factors * 0.6 * Fill) + ((1 + (Coarser * others)) * (size.Dimension == 3 ? 160 : 90)));
            var held = size.IsLinear ? Math.Min(Batch, size.Tolerances) : 4 + Math.Min(Batch, size.Tolerances + Draws);
            var fields = Nodes * Levels * (3 + (2 * size.Numbers) + held);
            var spaces = (5 * Nodes * Vectors) + (size.IsCompressed ? 2.0 * size.Places * Candidates : 0);
            var priors = size.Unknowns.Sum(one => (one.Lengths * Math.Pow(Knots(one), 2)) + (6 * one.Nodes * (Outputs + Vectors)));
            var filter = sizeof(double) * (size.Taps + (size.IsLinear ? 0 : Steps * States)) * (States + Panel.Width);
            var filters = Math.Max(Math.Min(2 * Filters * filter, ReadingDesign.CacheBytes), 8 * filter);
            return (long)(Garbage * ((sizeof(double) * (models + fields + spaces + priors + (10.0 * size.Readings))) + filters));
        }
    }

    /// <summary>The seconds to make a solver, before it has seen any readings.</summary>
    public double Preparation
    {
        get
        {
            var assembly = FactorCost.Assembly * (size.Dimension == 3 ? 1 : 0.35) * (1 + (Coarser * size.Tolerances / 2));
            var factors = Nodes * (assembly + (Factors * FactorCost.Elimination * Fill * Fill / 4));
            var responses = (InPanel * Solve * (size.Time is null ? Outputs : Vectors + TrialSolves))
                + (Vectors * Vectors * Product * ((20 * Nodes) + (40 * Vectors) + (60 * Steps)));
            var pictures = size.IsCompressed ? Candidates * ((InPanel * Solve) + (30 * Product * size.Places * Candidates)) : 0;
            return factors + responses + pictures;
        }
    }

    public SolverTime Time
    {
        get
        {
            var priors = size.Unknowns.Sum(one => one.Lengths * Knots(one) * ((Product * Math.Pow(Knots(one), 2)) + (Kernel * one.Nodes)));
            var filters = Filters * size.Unknowns.Length * Product * States * States * ((Steps * States) + (6 * size.Taps));
            var passes = size.Unknowns.Length * Pass * (Steps + size.Taps);
            if (size is { IsLinear: true, Numbers: 0 })
                return new SolverTime(Preparation + priors + filters, (NewFilters * filters) + passes + Marches);

            // Each solve iterates by itself, on the mesh before its last halving.
            var coarse = new InputCost(size with { Nodes = Coarser * Nodes, Tolerances = 0 });
            var responses = coarse.Preparation * (1 + (size.Unknowns.Length > 0 ? size.Numbers : 0));
            var iteration = responses + ((2 + (2 * size.Numbers)) * coarse.March) + passes;
            var checks = (size.Halvings > 0 ? 2 * March : 0) + ((6 + size.Tolerances + Draws) * coarse.March);
            return new SolverTime(0, priors + (Iterations * iteration) + (Searches * filters) + checks);
        }
    }

    private double Nodes => size.Nodes;

    /// <summary>The share of the nodes that the mesh before the last halving has.</summary>
    private double Coarser => size.Halvings > 0 ? Math.Pow(0.5, size.Dimension) : 1;

    private int Steps => size.Time?.Steps ?? 0;

    private int Levels => Steps + 1;

    private double Fill => FactorCost.Fill(Nodes, size.Dimension);

    private int Factors =>
        size.Time is { } time ? TrialResponses.Shifts(time).Count() + (size.Unknowns.Any(one => one.IsInitial) ? 2 : 1) : 1;

    private int Outputs => size.Channels + size.Probes;

    private double Vectors =>
        size.Time is null ? 0 : Math.Min(VectorsOfOne * Math.Sqrt(Outputs + 2), Math.Min(Nodes, KrylovProjection.MostVectors));

    /// <summary>The pictures from which patterns are picked.</summary>
    private double Candidates => Math.Min(size.Places, PictureBasis.MostCandidates);

    /// <summary>The seconds of one solve with a factor, and of the products round it.</summary>
    private double Solve => Nodes * (35e-9 + (0.45e-9 * Fill));

    private int Substeps => DiscretePart.SubstepsOf(Nodes, Steps);

    private int Batch => ForwardModel.BatchOf(Nodes * Levels);

    private int Draws => size.HasExtremes ? BandedAnswer.ExtremeDraws(Nodes * Levels * Substeps) : 0;

    /// <summary>The seconds of the full solves of one answer: its field, the coarser mesh's, each tolerance's, and the draws.</summary>
    private double Marches
    {
        get
        {
            var others = size.Probes == 0 ? 0 : Coarser * (size.Tolerances + Math.Sign(size.Halvings));
            var own = others > 0 || size.HasTruth || size.HasExtremes ? 1 : 0;
            var fields = own + others + (size.HasExtremes ? others / Coarser : 0) + (InPanel * Draws);
            return fields * March;
        }
    }

    private double March => Math.Max(1, 2 * Steps * Substeps) * Solve * (size.IsLinear ? 1 : NewtonEffort);

    /// <summary>The length of a filter's state. A coefficient that changes has three entries.</summary>
    private double States => size.Time is null
        ? size.Unknowns.Sum(one => Math.Min(size.Channels, Shapes(one)))
        : 4 + (4 * size.Dimension * Math.Sqrt(size.Channels)) + size.Unknowns.Sum(one => (one.Changes ? 3 : 1) * Shapes(one));

    private static double Knots(UnknownSize unknown) => Math.Min(unknown.Nodes, UnknownPrior.MostKnots);

    /// <summary>The shapes of an unknown that the readings see.</summary>
    private double Shapes(UnknownSize unknown) => Math.Min(unknown.Nodes, (unknown.Dimension > 1 ? 10 : 4) * Math.Sqrt(size.Channels));
}
