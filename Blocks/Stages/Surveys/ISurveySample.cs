namespace CovFlow.Stages;

/// <summary>Sums over a survey's galaxies or randoms, whose weight w is their completeness weight times the FKP one.</summary>
/// <param name="Count">Σ of the completeness weights.</param>
/// <param name="Noise">Σ w², as far as the objects are Poisson.</param>
/// <param name="Norm">Σ n̄ w w_FKP. Only that of the randoms is used.</param>
internal readonly record struct SurveySums(double Count, double Noise, double Norm);

/// <summary>One tracer's galaxies and randoms, as chunks with their weights, and positions in Mpc/h from the observer.</summary>
internal interface ISurveySample
{
    Tracer Tracer { get; }

    /// <summary>What it is expected to have, where that is known as a function. The window matrix needs it.</summary>
    SurveyDensity? Density { get; }

    /// <summary>Sends them on one thread, in a fixed order.</summary>
    SurveySums SendGalaxies(Realisation realisation, IObjectSink sink);

    /// <summary>Likewise, or in slabs that cannot meet on the mesh. It is called once a campaign.</summary>
    SurveySums SendRandoms(SurveyMesh mesh, IObjectSink sink, Team team);
}
