namespace Morozov.Studies.Catalog;

/// <summary>
/// Everything that commands, reports and the API do with stored studies, in the database or through a server.
/// An unknown study, scenario, column or filter is an <see cref="Numerics.InputException"/> that lists those that exist.
/// </summary>
public interface IStudyCatalog
{
    /// <summary>Stores a study and sets it running. An earlier, different study of that name is kept under another name.</summary>
    Task<Submission> SubmitAsync(Study study, CancellationToken cancellation);

    Task<IReadOnlyList<StudyStatus>> ListAsync(CancellationToken cancellation);

    Task<StudyStatus> GetAsync(string name, CancellationToken cancellation);

    /// <summary>The text of the study file.</summary>
    Task<string> GetSourceAsync(string name, CancellationToken cancellation);

    Task<StudyStatus> CancelAsync(string name, CancellationToken cancellation);

    /// <summary>Sets a study running again, with its failed realisations to be tried afresh.</summary>
    Task<StudyStatus> ResumeAsync(string name, CancellationToken cancellation);

    /// <summary>Removes a study, and the results and files that no other study uses.</summary>
    Task DeleteAsync(string name, CancellationToken cancellation);

    /// <summary>The quantities and probes that a study has stored.</summary>
    Task<StudyContents> GetContentsAsync(string name, CancellationToken cancellation);

    Task<Aggregation> AggregateAsync(string name, AggregationRequest request, CancellationToken cancellation);

    Task<Ranking> RankAsync(string name, RankingRequest request, CancellationToken cancellation);

    /// <summary>What a study's searches have tried, as of their last step. A study with none is refused.</summary>
    Task<SearchHistory> GetSearchAsync(string name, CancellationToken cancellation);

    /// <summary>The distribution of a numeric column over one scenario's solved replicates. A unique prefix of the id will do.</summary>
    Task<Histogram> HistogramAsync(string name, string scenario, HistogramRequest request, CancellationToken cancellation);

    /// <summary>Streams rows of the results view, by scenario position and then replicate.</summary>
    Task<RowSet> ReadResultsAsync(string name, ResultsRequest request, CancellationToken cancellation);

    /// <summary>
    /// Streams rows of the probes view, with a column for each axis and the band's chief cause, by scenario position, replicate, probe
    /// and time.
    /// </summary>
    Task<RowSet> ReadProbesAsync(string name, ProbesRequest request, CancellationToken cancellation);

    /// <summary>By scenario position and probe. A probe whose band is not divided among causes is left out.</summary>
    Task<IReadOnlyList<ProbeBudget>> ReadBudgetAsync(string name, BudgetRequest request, CancellationToken cancellation);

    /// <summary>Runs one statement of the user's SQL, under a login that can only read the views.</summary>
    Task<RowSet> QueryAsync(string sql, CancellationToken cancellation);

    Task<IReadOnlyList<ScenarioEntry>> ListScenariosAsync(string name, ScenariosRequest request, CancellationToken cancellation);

    /// <summary>What it takes to recompute a scenario's fields. A unique prefix of the id will do.</summary>
    Task<StoredScenario> GetScenarioAsync(string name, string scenario, CancellationToken cancellation);
}
