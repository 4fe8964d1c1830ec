namespace CovFlow.Mocks;

/// <summary>
/// A transformed Gaussian field whose clustering changes with distance from a cone's observer (Baratta et al. 2020, §3.2).
/// </summary>
/// <remarks>Its input is the spectrum where that is strongest, usually at the near edge, so scaling never takes δ below −1.</remarks>
internal abstract class EvolvingField(LightCone cone, ConeSpectra spectra, FieldSolver solver, ModeDraw draw)
    : MatterModel(Strongest(cone, spectra))
{
    /// <summary>
    /// The change in ln(bD) between spectra that are solved. Interpolating amplitudes across it is good to 0.1% in power.
    /// </summary>
    private const double AnchorStep = 0.06;

    private const int RedshiftSteps = 1024;

    /// <summary>b(z) where the input is taken.</summary>
    public double InputBias => spectra.Bias(StrongestRedshift);

    protected double StrongestRedshift { get; } = StrongestRedshiftOf(cone, spectra);

    protected LightCone Cone => cone;

    protected ConeSpectra Spectra => spectra;

    protected FieldSolver Solver => solver;

    protected ModeDraw Draw => draw;

    protected double[] Redshifts => RedshiftsOf(cone);

    public static InputSpectrum Strongest(LightCone cone, ConeSpectra spectra) => spectra.InputAt(StrongestRedshiftOf(cone, spectra));

    /// <summary>bD at a redshift, over that of the input.</summary>
    protected double Relative(double redshift) => Math.Min(1, spectra.Amplitude(redshift) / spectra.Amplitude(StrongestRedshift));

    /// <summary>
    /// Where to work out a spectrum on the grid: the ends, the tables' redshifts, and as few others as keep each step small.
    /// </summary>
    protected double[] ChooseAnchors(double[] redshifts)
    {
        List<double> anchors = [redshifts[0]];
        double change = 0;
        foreach (var (before, z) in redshifts.Zip(redshifts.Skip(1)))
        {
            double step = Math.Abs(Math.Log(spectra.Amplitude(z) / spectra.Amplitude(before)));
            bool passesATable = spectra.Corners.Any(corner => corner >= before && corner < z);
            if (change + step > AnchorStep || passesATable)
            {
                anchors.Add(before);
                change = 0;
            }

            change += step;
        }

        anchors.Add(redshifts[^1]);
        return [.. anchors.Distinct()];
    }

    /// <summary>Declares the radial tables, and what the angular theory keeps of each anchor.</summary>
    protected void ReserveAnchors(int anchors, Recipe recipe)
    {
        recipe.SharedBytes += (anchors + 2) * RadialTable.BytesFor(cone.View);
        recipe.SetUpBytes += (long)anchors * cone.Reach * cone.Reach * sizeof(double);
    }

    /// <summary>Reduces a model to what the angular theory needs of it.</summary>
    protected double[] PowerOf(FieldModel model) => PowerByRadius.Of(model.FieldPower, solver.InterpolationOrder, cone.Reach);

    protected void Predict(ConeSpectrum<double[]> power, SetUp setUp) =>
        setUp.Theory = setUp.Theory with
        {
            Evolution = new(power, InputAlongCone()) { Strongest = (Input.Spectrum as IsotropicSpectrum)?.Spectrum },
        };

    private static double StrongestRedshiftOf(LightCone cone, ConeSpectra spectra) => RedshiftsOf(cone).MaxBy(spectra.Amplitude);

    private static double[] RedshiftsOf(LightCone cone) => MathNet.Numerics.Generate.LinearSpaced(RedshiftSteps + 1, cone.ZMin, cone.ZMax);

    /// <summary>The input's own evolution; null where it is known only on the grid.</summary>
    private ConeSpectrum<PowerSpectrum>? InputAlongCone()
    {
        if (Input.Spectrum is not IsotropicSpectrum)
            return null;
        IEnumerable<double> corners = spectra.Corners.Select(z => Math.Clamp(z, cone.ZMin, cone.ZMax));
        double[] redshifts = [.. corners.Append(StrongestRedshift).Distinct().Order()];
        return new(redshifts, [.. redshifts.Select(Shape)], spectra.Amplitude);

        PowerSpectrum Shape(double z) => ((IsotropicSpectrum)spectra.At(z)).Spectrum.Scaled(Math.Pow(spectra.Amplitude(z), -2));
    }
}
