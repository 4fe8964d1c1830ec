namespace CovFlow.Mocks;

/// <summary>The input spectrum at each redshift of a cone: one table scaled by b²D², or several with that growth between them.</summary>
internal sealed class ConeSpectra
{
    private readonly Growth growth;
    private readonly (double Redshift, GridSpectrum Spectrum)[] tables;
    private readonly InputSpectrum[] inputs;

    /// <param name="bias">b(z).</param>
    public ConeSpectra(IEnumerable<InputSpectrum> inputs, Cosmology cosmology, Func<double, double> bias)
    {
        growth = new Growth(cosmology);
        Bias = bias;
        this.inputs = [.. inputs];

        // Each is kept as it would be at z = 0 under linear growth, so that what is interpolated is only what departs from that.
        tables = [.. this.inputs.OrderBy(input => input.Redshift).Select(input => (input.Redshift, Today(input)))];

        GridSpectrum Today(InputSpectrum input) => input.Spectrum.Scaled(Math.Pow(growth.Factor(input.Redshift), -2));
    }

    /// <summary>The redshifts of the tables, if there are several.</summary>
    public IEnumerable<double> Corners => tables.Length > 1 ? tables.Select(table => table.Redshift) : [];

    public Func<double, double> Bias { get; }

    /// <summary>The one epoch of a cone that does not evolve. Only its bias then changes with distance.</summary>
    public double? Snapshot { get; init; }

    /// <summary>b(z) D(z).</summary>
    public double Amplitude(double redshift) => Bias(redshift) * growth.Factor(Snapshot ?? redshift);

    /// <summary>The spectrum at a redshift, with the linear ones of the nearest table grown to it.</summary>
    public InputSpectrum InputAt(double redshift)
    {
        InputSpectrum nearest = inputs.MinBy(input => Math.Abs(input.Redshift - redshift))!;
        double grown = Math.Pow(growth.Factor(Snapshot ?? redshift) / growth.Factor(nearest.Redshift), 2);
        return new InputSpectrum(At(redshift), Snapshot ?? redshift, SourceRedshift: double.NaN)
        {
            Linear = nearest.Linear?.Scaled(grown),
            BeforeHalofit = nearest.BeforeHalofit?.Scaled(grown * Math.Pow(Bias(redshift), 2)),
        };
    }

    public GridSpectrum At(double redshift)
    {
        var (index, next) = new ConeSpectrum<int>([.. tables.Select(table => table.Redshift)], [], _ => 1).Place(redshift);
        GridSpectrum today = tables[index].Spectrum;
        if (next > 0 && today is IsotropicSpectrum from && tables[index + 1].Spectrum is IsotropicSpectrum to)
            today = new IsotropicSpectrum(from.Box, from.Spectrum.Towards(to.Spectrum, next));
        return today.Scaled(Math.Pow(Amplitude(redshift), 2));
    }
}
