namespace Morozov.Testing;

/// <summary>The `Assert` of every test project, by an alias in Directory.Build.props.</summary>
internal sealed class StrictAssert : Xunit.Assert
{
    /// <summary>xUnit's passes when there is nothing to check, as when a pattern no longer matches.</summary>
    public static new void All<T>(IEnumerable<T> items, Action<T> check)
    {
        List<T> all = [.. items];
        NotEmpty(all);
        Xunit.Assert.All(all, check);
    }
}
