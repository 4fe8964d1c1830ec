namespace CovFlow.Stages.Statistics;

/// <summary>ξ₀, ξ₂ and ξ₄ about the z axis, from the transform of the power, averaged over the grid's lags in each bin of r.</summary>
/// <remarks>
/// A sharp end at Nyquist would ring at every r, so the power is tapered from half Nyquist on. That blurs ξ only within a few cells.
/// </remarks>
/// <param name="noiseShape">For objects: their shot noise in units of 1/n̄. Null for a field.</param>
internal sealed class CorrelationFunction(ModesOf source, Shells shells, OctantRowAction? noiseShape, double binWidth, int count)
    : IStatistic
{
    public const string Key = "correlation";

    private readonly OctantLease lagLease = new("correlation function", shells.Box);

    private readonly double[] lagSteps = [.. Enumerable.Range(0, 3).Select(axis => shells.Box.SpacingAlong(axis) / shells.Box.Spacing)];
    private readonly float[] taper = [.. Enumerable.Range(0, (shells.Count * (shells.Count + 1)) + 2).Select(square =>
        (float)Math.Pow(double.CosPi(Math.Max(0, (Math.Sqrt(square) / shells.Radius) - 0.5)), 2))];

    public string Name => Key;

    public int Bins => 3 * count;

    /// <summary>The second tracer's modes, for a cross-spectrum. That has no shot noise.</summary>
    public ModesOf Other { get => field ?? source; init; }

    public IReadOnlyList<Product> Inputs => [.. new[] { source, Other }.Distinct()];

    private Box Box => shells.Box;

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(lagLease);
        plan.SetUpBytes += Octant.BytesFor(Box.Shape);
    }

    public void Run(Realisation realisation)
    {
        ModeGrid modes = realisation.Get(source), other = realisation.Get(Other);
        double norm = Box.Volume * modes.Scale * other.Scale / 4, noise = Other == source ? modes.ShotNoise : 0;
        realisation.Record(Name, Transform(lagLease.In(realisation), realisation.Team, (x, z, row) =>
        {
            noiseShape?.Invoke(x, z, row);
            for (int y = 0; y < row.Length; y++)
                row[y] = x + y + z == 0 ? 0 : (norm * ModeGrid.ReflectedPower(modes.Grid, other.Grid, x, y, z)) - (noise * row[y]);
        }));
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        using var work = new Octant(Box.Shape);
        double[] lags = Sum(work, team, (_, _, _) => 1);
        double[] radii = [.. Sum(work, team, (x, y, z) => Box.Spacing * Math.Sqrt(LagSquare(x, y, z))).Zip(lags, (sum, n) => sum / n)];
        return new(
            Name,
            [Thrice("r", radii), Thrice("lags", lags), new("ell", [.. Enumerable.Range(0, Bins).Select(bin => 2.0 * (bin / count))])],
            [Expected(theory, work, team)])
        {
            Notes =
            [
                "The correlation function's multipoles about the z axis: all of ell = 0, then 2, then 4.",
                "r is a bin's mean separation in Mpc/h; lags counts the grid's separations in it.",
            ],
        };

        Column Thrice(string name, double[] values) => new(name, [.. values[..count], .. values[..count], .. values[..count]]);
    }

    /// <summary>NaN in the bins that start below where the model of redshift space holds.</summary>
    private Column Expected(Theory? theory, Octant work, Team team)
    {
        if (theory is null)
            return Column.Unknown("expected", Bins);
        OctantRowAction? power = noiseShape is null ? theory.FieldPower : theory.ObservedPower(shells.Extent);
        if (power is null)
            return Column.Unknown("expected", Bins);
        double leastR = (theory.RedshiftSpace?.LeastR ?? 0) * 0.999;
        return new("expected", [.. Transform(work, team, power).Select((xi, bin) => bin % count * binWidth < leastR ? double.NaN : xi)]);
    }

    /// <summary>The square of a separation, in cells.</summary>
    private double LagSquare(int x, int y, int z)
    {
        var (alongX, alongY, alongZ) = (x * lagSteps[0], y * lagSteps[1], z * lagSteps[2]);
        return (alongX * alongX) + (alongY * alongY) + (alongZ * alongZ);
    }

    private double[] Transform(Octant work, Team team, OctantRowAction power)
    {
        work.ForRows(team, (x, z, row) =>
        {
            work.PaddedRow(x, z).Clear();
            Span<double> inside = row[..shells.RowLength(x, z)];
            if (!inside.IsEmpty)
                power(x, z, inside);
            for (int y = 0; y < inside.Length; y++)
                inside[y] *= x + y + z == 0 ? 0 : taper[(int)Math.Round(Box.Square(x, y, z))];
        });
        Box.ToCorrelation(work, team);
        double[] lags = Sum(work, team, (_, _, _) => 1);
        return [.. Sum(work, team, (x, y, z) => work[x, y, z]).Select((sum, bin) => sum / lags[bin % count])];
    }

    /// <summary>Σ (2ℓ + 1) L_ℓ f over the lags of each bin, for each ℓ in turn. Bin b holds b &lt; r/width ≤ b + 1.</summary>
    private double[] Sum(Octant shape, Team team, Func<int, int, int, double> function)
    {
        double width = binWidth / Box.Spacing;
        var reach = GridShape.Of(axis => Math.Min((Box.Shape[axis] / 2) + 1, (int)(count * width / lagSteps[axis]) + 2));
        using var sums = new PartialSums(reach.X, Bins);
        team.For(reach.X, (x, _) =>
        {
            for (int z = 0; z < reach.Z; z++)
            {
                for (int y = x + z == 0 ? 1 : 0; y < reach.Y; y++)
                {
                    double square = LagSquare(x, y, z), separation = Math.Sqrt(square), muSquared = LagSquare(0, 0, z) / square;
                    int bin = (int)Math.Ceiling((separation / width) - 1e-9) - 1;
                    if (bin >= count)
                        break;
                    double value = shape.Copies(x, y, z) * function(x, y, z);
                    for (int multipole = 0; multipole < 3; multipole++)
                        sums[x][(multipole * count) + bin] += value * Multipoles.Weight(2 * multipole, muSquared);
                }
            }
        });
        return sums.Total();
    }
}
