namespace CovFlow.Perf;

internal static class NpyArray
{
    /// <summary>All the values of an .npy file, in C order.</summary>
    public static double[] Read(string path)
    {
        using var file = NpyFile.Open(path);
        double[] values = new double[file.Length];
        file.Read(0, values);
        return values;
    }
}
