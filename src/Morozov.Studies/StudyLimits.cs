namespace Morozov.Studies;

/// <summary>The largest study that is accepted. docs/study-file.md lists the same figures.</summary>
public static class StudyLimits
{
    public const int StudyFileBytes = 8 << 20;

    /// <summary>Of a study's meshes and measurements together.</summary>
    public const int InputBytes = 256 << 20;

    public const int Nesting = 16;

    /// <summary>Keys and values in a study file, counting each use of an alias in full.</summary>
    public const int Entries = 2_000_000;

    public const int NameLength = 200;

    /// <summary>Combinations of the axes, before exclusions and duplicates are taken out.</summary>
    public const int Scenarios = 1_000_000;

    /// <summary>The points of a sample times its ranges.</summary>
    public const int SampledValues = 8_000_000;

    /// <summary>Those combinations times the replicates.</summary>
    public const int Realisations = 100_000_000;

    /// <summary>Of one search. Its model's cost grows as their cube.</summary>
    public const int SearchedScenarios = 500;

    public const int SearchedRanges = 24;

    public const int SearchBatch = 128;

    /// <summary>Combinations of the other axes, each of which has a search of its own.</summary>
    public const int Searches = 64;

    /// <summary>Of all a study's searches, whose values are read at each step.</summary>
    public const int SearchedRealisations = 5_000_000;

    public const int Nodes = 2_000_000;

    /// <summary>Nodes times time levels.</summary>
    public const int SpaceTimeValues = 10_000_000;

    /// <summary>The same in the mixed formulation, where they are all unknown at once.</summary>
    public const int SpaceTimeUnknowns = 5_000_000;

    /// <summary>The same, where they must all be factorised together.</summary>
    public const int FactorisedUnknowns = 1_000_000;

    /// <summary>Of that factor, where sensors observe: their checks and deviations take some twenty such factorisations.</summary>
    public const long SensorFactorBytes = 2_000_000_000;

    /// <summary>Where readings in time are compressed to a few patterns: those patterns times the distinct times.</summary>
    public const int PictureValues = 2_000_000;

    public const int LeastTimeSteps = 2;
    public const int TimeSteps = 200_000, MixedTimeSteps = 20_000;

    public const int Modes = 200;

    public const int CurvePoints = 1_024;

    /// <summary>Of disks, and of rectangles.</summary>
    public const int Shapes = 64;

    /// <summary>Sensors in the study file itself. A file of them may have more.</summary>
    public const int ListedSensors = 256;

    public const int Probes = 64;

    /// <summary>Of a property against u.</summary>
    public const int TableRows = 2_000;

    /// <summary>Those that are given with about.</summary>
    public const int SoughtNumbers = 32;

    /// <summary>Of regions under one coefficient, and of boundaries.</summary>
    public const int Names = 256;

    /// <summary>The halvings of a twin's mesh.</summary>
    public const int Refinements = 4;

    /// <summary>The nodes of a twin's refined mesh, times its time levels.</summary>
    public const int TwinUnknowns = 32_000_000;

    public const int Exclusions = 200;
}
