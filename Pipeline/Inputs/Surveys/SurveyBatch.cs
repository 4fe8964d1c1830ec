namespace CovFlow.Inputs;

/// <summary>Some rows of a survey's catalogue. Only the first <see cref="Count"/> of each array hold values.</summary>
internal sealed class SurveyBatch
{
    public const int Capacity = 8192;

    public int Count { get; set; }

    /// <summary>With <see cref="Y"/> and <see cref="Z"/>, the unit vector to each object. x points to RA = 0, and z to DEC = 90°.</summary>
    public double[] X { get; } = new double[Capacity];

    public double[] Y { get; } = new double[Capacity];

    public double[] Z { get; } = new double[Capacity];

    /// <summary>The redshift if <see cref="SurveyCatalogue.HasRedshifts"/>, and otherwise the comoving distance in Mpc/h.</summary>
    public double[] Radial { get; } = new double[Capacity];

    /// <summary>The completeness weight, without the FKP weight; 1 if the file has none.</summary>
    public double[] Weight { get; } = new double[Capacity];

    /// <summary>Only if <see cref="SurveyCatalogue.HasFkpWeights"/>.</summary>
    public double[] FkpWeight { get; } = new double[Capacity];

    /// <summary>n̄ in (h/Mpc)³, only if <see cref="SurveyCatalogue.HasDensities"/>.</summary>
    public double[] Density { get; } = new double[Capacity];
}
