namespace CovFlow.Models;

/// <summary>R_ℓ(k): how the count of each bin of redshift responds to one random field, through δ, through θ, or through both.</summary>
internal sealed class BinResponse(BinWindows windows, BesselTable bessel, WavenumberNodes nodes)
{
    private const double NegligibleShare = 1e-14;

    /// <summary>Null if the field leaves the density alone.</summary>
    public DensityAlongCone? Density { get; init; }

    /// <summary>Null if it moves no object.</summary>
    public RadialShifts? Shifts { get; init; }

    /// <summary>The room that <see cref="Fill"/> works in.</summary>
    public int Rows => bessel.Rows;

    /// <summary>Writes R_ℓ of each bin at a node of k. A bin without objects has no contrast, and is left as it is.</summary>
    public void Fill(int node, double[] onRows, float[][] byBin)
    {
        double k = nodes.At(node);
        double[] field = Density?.AtPoints(node) ?? [];
        for (int bin = 0; bin < byBin.Length; bin++)
        {
            if (!(windows.ObjectsASteradian[bin] > 0))
                continue;
            Array.Clear(onRows);
            AddDensity(windows.Shares[bin], k, field, onRows);
            if (Shifts is not null)
                AddCrossings(Shifts.Crossings[bin], k, Shifts.Amplitude(node), onRows);
            bessel.Sum(onRows, byBin[bin]);
        }
    }

    /// <summary>In linear theory a radial shift u changes a bin's count by n r² u dT/dr, for its window T; and u = θ j′_ℓ(kr)/k.</summary>
    private static void AddCrossings((double Distance, double Weight)[] crossings, double k, double amplitude, double[] onRows)
    {
        const double Half = 0.05;
        foreach (var (distance, weight) in crossings)
        {
            double factor = weight * amplitude / (2 * Half * k);
            BesselTable.Spread((k * distance) + Half, factor, onRows);
            BesselTable.Spread((k * distance) - Half, -factor, onRows);
        }
    }

    private void AddDensity(double[] shares, double k, double[] field, double[] onRows)
    {
        for (int point = 0; point < field.Length; point++)
        {
            if (Math.Abs(shares[point]) <= NegligibleShare)
                continue;
            BesselTable.Spread(k * windows.Points[point].Distance, shares[point] * field[point], onRows);
        }
    }
}

/// <summary>The amplitude of δ at the points of a quadrature through a cone.</summary>
/// <param name="Places">For each point: its <see cref="ConeSpectrum{T}.Place"/>, and the further factor on δ.</param>
/// <param name="Amplitudes">That of each of the cone's spectra, by node of k.</param>
internal sealed record DensityAlongCone(((int Index, double Next) At, double Factor)[] Places, Func<int, double>[] Amplitudes)
{
    /// <summary>Outside the cone the field is as it is at the nearer end.</summary>
    public static DensityAlongCone Of<T>(
        ConeSpectrum<T> spectrum, Func<T, Func<int, double>> amplitudeOf, Survey survey, BinWindows windows)
    {
        IEnumerable<double> redshifts = windows.Points.Select(point => survey.Clamp(point.Redshift));
        return new([.. redshifts.Select(z => (spectrum.Place(z), spectrum.Amplitude(z)))], [.. spectrum.Spectra.Select(amplitudeOf)]);
    }

    public double[] AtPoints(int node)
    {
        double[] amplitudes = [.. Amplitudes.Select(amplitude => amplitude(node)), 0];
        double[] field = new double[Places.Length];
        for (int point = 0; point < field.Length; point++)
        {
            var ((index, next), factor) = Places[point];
            field[point] = factor * double.Lerp(amplitudes[index], amplitudes[index + 1], next);
        }

        return field;
    }
}

/// <summary>The coherent shifts that carry objects across the edges of a cone's bins.</summary>
/// <param name="Crossings">For each bin, n r² dT times the growth of θ.</param>
/// <param name="Amplitude">That of θ, by node of k.</param>
internal sealed record RadialShifts((double Distance, double Weight)[][] Crossings, Func<int, double> Amplitude)
{
    public static RadialShifts Of(ConeVelocities velocities, Func<int, double> amplitude, BinWindows windows)
    {
        return new([.. windows.Crossings(velocities.RmsShiftAt).Select(Grown)], amplitude);

        (double, double)[] Grown((double Distance, double Redshift, double Weight)[] crossings) =>
            [.. crossings.Select(place => (place.Distance, place.Weight * velocities.Amplitude(place.Redshift)))];
    }

    /// <summary>With the amplitude multiplied by a function of the node.</summary>
    public RadialShifts Times(Func<int, double> share) => this with { Amplitude = node => share(node) * Amplitude(node) };
}
