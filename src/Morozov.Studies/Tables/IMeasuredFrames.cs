using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Tables;

/// <summary>A scenario's measurements, frame by frame.</summary>
internal interface IMeasuredFrames
{
    string FileName { get; }

    /// <summary>The frames' labels; null if the file has none.</summary>
    IReadOnlyList<string>? Frames { get; }

    int FrameCount => Frames?.Count ?? 1;

    /// <summary>Over all frames.</summary>
    int ReadingCount { get; }

    IReadOnlyList<string> Notices { get; }

    StatedNoise? StatedAs { get; }

    /// <summary>The unit that the readings now have, if the file states that they are temperatures.</summary>
    TemperatureScale? Scale => null;

    /// <summary>In the order of the observation's rows.</summary>
    double[] Readings(int frame);

    /// <summary>Null if nothing states it.</summary>
    double? Delta(int frame);
}
