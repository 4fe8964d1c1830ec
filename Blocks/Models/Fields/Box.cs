namespace CovFlow.Models;

/// <summary>A periodic cube of side <paramref name="Length"/> Mpc/h, with <paramref name="Size"/> nodes along each axis.</summary>
internal readonly record struct Box(int Size, double Length)
{
    public double Spacing => Length / Size;

    public double Volume => Length * Length * Length;

    public double CellVolume => Spacing * Spacing * Spacing;

    public double Cells => (double)Size * Size * Size;

    public double Fundamental => 2 * Math.PI / Length;

    public double Nyquist => Math.PI / Spacing;

    /// <summary>ξ(r) = Σ_k P(k) e^(ik·r) / V, in place.</summary>
    public void ToCorrelation(Octant power, Team team) => CosineTransform.Apply(power, 1 / Volume, team);

    /// <summary>P(k) = a³ Σ_r ξ(r) e^(−ik·r), in place.</summary>
    public void ToPower(Octant correlation, Team team) => CosineTransform.Apply(correlation, CellVolume, team);

    /// <summary>The variance of a cell: ξ(0).</summary>
    public double Variance(Octant power, Team team) => power.Sum(team) / Volume;
}
