namespace CovFlow.Inputs;

/// <summary>The first rows of a column, for what its name leaves open.</summary>
internal static class ColumnSample
{
    public static IEnumerable<double> Of(ColumnFile file, int column)
    {
        double[] values = new double[SurveyBatch.Capacity];
        int count = file.Read([column], [values], values.Length);
        file.Rewind();
        return values.Take(count).Where(double.IsFinite);
    }

    public static bool LiesWithin(ColumnFile file, int column, double least, double greatest) =>
        Of(file, column).All(value => value >= least && value <= greatest);
}
