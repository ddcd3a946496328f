namespace Morozov.Studies.Tables.Sampling;

/// <summary>A value as a weighted sum of sources. Keeping the weights lets the readings' deviations be carried through too.</summary>
internal readonly record struct Stencil((int Source, double Weight)[] Terms)
{
    public bool IsExact => Terms.Length == 1;

    public static Stencil Exactly(int source) => new([(source, 1)]);

    /// <summary>Linear in the share: the first source at 0 and the second at 1.</summary>
    public static Stencil Between(int first, int second, double share) => new([(first, 1 - share), (second, share)]);

    /// <summary>Replaces each source by the stencil that gives it.</summary>
    public Stencil Through(Func<int, Stencil> inner) => IsExact
        ? inner(Terms[0].Source)
        : new([.. Terms.SelectMany(outer => inner(outer.Source).Terms, (outer, term) => (term.Source, outer.Weight * term.Weight))]);

    public double Apply(Func<int, double> value) => Terms.Sum(term => term.Weight * value(term.Source));

    /// <summary>The covariance of two values whose sources have independent errors.</summary>
    public double Covariance(Stencil other, Func<int, double> variance)
    {
        double sum = 0;
        foreach (var (source, weight) in Terms)
        {
            foreach (var term in other.Terms)
            {
                if (term.Source == source)
                    sum += weight * term.Weight * variance(source);
            }
        }

        return sum;
    }
}
