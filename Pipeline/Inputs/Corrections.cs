namespace CovFlow.Inputs;

/// <summary>
/// The readings that have changed since the first release. A campaign has one only if its own file is now read otherwise.
/// </summary>
internal static class Corrections
{
    public static Feature Spectrum { get; } = new("spectrum_table", 2, "the table's columns, units and redshift now follow its header");

    public static Feature SpectrumTail { get; } = new("spectrum_tail", 2, "noisy last rows no longer steer the table's extrapolation");

    public static Feature RedshiftTable { get; } =
        new("redshift_table", 2, "the edges and units of n(z) and b(z) now follow their headers");

    public static Feature Mask { get; } = new("healpix_mask", 2, "a mask's unseen pixels and list of pixels now follow its header");

    public static Feature Distribution { get; } = new("distribution_table", 2, "the table's columns and variable now follow its header");
}
