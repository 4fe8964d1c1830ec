namespace CovFlow.Models;

/// <summary>The bins of a spectrum as a <see cref="WindowMatrix"/> needs them.</summary>
internal static class MeasuredBins
{
    /// <summary>Beyond this many modes a shell is isotropic to well within 0.1%.</summary>
    private const double DenseModes = 3e4;

    /// <summary>Shells of a box's own modes.</summary>
    public static MeasuredBin[] Of(Shells shells, WindowFunction window, Team team)
    {
        // Modes within a radian at the furthest separation stand together, at their mean wavenumber.
        double[] edges = [.. shells.Edges.SelectMany(bin => Divide(bin.Low, bin.High, window.Furthest))];
        var fine = new Shells(shells.Box, [.. edges.Distinct()]);
        double[] modes = shells.Modes(team), fineK = fine.Wavenumbers(team), fineModes = fine.Modes(team);
        var groupsByShell = Enumerable.Range(0, fine.Count).ToLookup(group => shells.Edges.Count(bin => bin.High <= fine.Edges[group].Low));
        double[][] anisotropy = Anisotropy(shells, window, modes.Count(count => count < DenseModes), team);
        return [.. Enumerable.Range(0, shells.Count).Select(BinOf)];

        MeasuredBin BinOf(int shell) => new([.. groupsByShell[shell].Select(group => (fineK[group], fineModes[group] / modes[shell]))])
        {
            Anisotropy = [1, .. anisotropy.Skip(1).Select(means => means.ElementAtOrDefault(shell))],
        };
    }

    /// <summary>A bin with dense modes, by its mean wavenumber.</summary>
    public static MeasuredBin About(double k, double width)
    {
        double half = Math.Min(width / 2, k);
        return new([.. Legendre.Rule(8).Select(point => (k + (half * point.Node), point.Weight / 2))]);
    }

    private static IEnumerable<double> Divide(double low, double high, double furthest)
    {
        int parts = (int)((high - low) * furthest) + 4;
        return Enumerable.Range(0, parts).Select(part => low + ((high - low) * part / parts)).Append(high);
    }

    /// <summary>
    /// By order, for the first shells. Of the harmonics, only those that are even along each axis survive a shell's mean.
    /// </summary>
    private static double[][] Anisotropy(Shells shells, WindowFunction window, int sparse, Team team)
    {
        double[][] means = [.. Enumerable.Range(0, WindowFunction.Poles).Select(_ => new double[sparse])];
        if (sparse == 0)
            return means;

        var first = Shells.OfBins(shells.Box, shells.Edges.Take(sparse));
        var step = Point.Of(shells.Box.Sides.Step);
        for (int order = 1; order < WindowFunction.Poles; order++)
        {
            foreach (SolidHarmonic harmonic in Enumerable.Range(0, order + 1).Select(half => new SolidHarmonic(2 * order, 2 * half)))
            {
                double ofSurvey = window.Points.Sum(point => point.Weight * harmonic.At(point.Place.X, point.Place.Y, point.Place.Z));
                double[] ofModes = first.Average(team, (x, z, row) =>
                {
                    for (int y = 0; y < row.Length; y++)
                        row[y] = x + y + z == 0 ? 0 : harmonic.At(x * step.X, y * step.Y, z * step.Z);
                });
                for (int shell = 0; shell < sparse; shell++)
                    means[order][shell] += ofSurvey * ofModes[shell];
            }
        }

        return means;
    }
}
