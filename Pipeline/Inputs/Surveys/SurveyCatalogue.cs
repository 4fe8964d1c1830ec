using System.Numerics.Tensors;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Streams a survey's galaxies or randoms, checked, in memory that does not grow with them.</summary>
internal sealed class SurveyCatalogue : IDisposable
{
    /// <summary>An unnamed column that stays below this is more likely n̄ than a weight.</summary>
    private const double SmallestUsualWeight = 0.05;

    private readonly ColumnFile file;
    private readonly ColumnFile? keptRedshifts;
    private readonly SurveyPositions positions;
    private readonly SurveyWeights weights;
    private readonly int[] columns;
    private readonly double[][] values;
    private readonly double[] lengthFactors = [];
    private readonly bool saysDegrees;

    /// <summary>Whether every direction so far lies within 2π of RA = 0 and π/2 of DEC = 0.</summary>
    private bool? fitsRadians;

    private SurveyCatalogue(ColumnFile file, CatalogueOptions options, List<CampaignMessage> messages)
    {
        this.file = file;
        messages.AddRange(file.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        SurveyPositions? named = SurveyPositions.ByName(file, options);
        positions = named ?? SurveyPositions.ByPlace(file);
        bool hasUnnamedWeight = named is null && file.Columns.Count == 4 && !options.Chooses("nz") && !options.Chooses("weight");
        if (hasUnnamedWeight && ColumnSample.LiesWithin(file, 3, 0, SmallestUsualWeight))
            throw new InputException($"{Path}: column 4 is so small that it could be NZ or WEIGHT. Add a header that names every column.");
        weights = SurveyWeights.Of(file, options, hasUnnamedWeight ? [3] : null);
        columns = [.. positions.Columns, .. weights.Columns];
        values = [.. columns.Select(_ => new double[SurveyBatch.Capacity])];
        if (positions.IsOnTheSky)
        {
            FileColumn[] angles = [file.Columns[positions.Columns[0]], file.Columns[positions.Columns[1]]];
            foreach (FileColumn angle in angles)
                RefuseOtherAngles(angle, options);
            saysDegrees = angles.Any(angle => IsInDegrees(angle, options));
        }

        if (!positions.HasRedshifts)
        {
            lengthFactors = positions.IsOnTheSky
                ? CatalogueUnits.OfPositions(file, positions.Columns[2..], options with { Unit = null }, messages)
                : CatalogueUnits.OfPositions(file, positions.Columns, options, messages);
        }

        keptRedshifts = named is null && !positions.IsOnTheSky ? KeptRedshiftsOf(Path) : null;
        Report(messages);
    }

    public string Path => file.Path;

    /// <summary>Whether <see cref="SurveyBatch.Radial"/> holds redshifts, and not distances.</summary>
    public bool HasRedshifts => positions.HasRedshifts || keptRedshifts is not null;

    public bool HasFkpWeights => weights.Fkp is not null;

    public bool HasDensities => weights.Density is not null;

    /// <summary>Whether n̄ has the local completeness in it, as DESI's NX has, and the NZ of our files, whose header says so.</summary>
    public bool DensityHasCompleteness => weights.Density is { } column
        && (file.Columns[column].Key == "nx" || file.Remarks.Any(remark => remark.StartsWith("NZ_MASK ", StringComparison.Ordinal)));

    /// <summary>How the completeness weight is made, such as "WEIGHT_SYSTOT × (WEIGHT_CP + WEIGHT_NOZ − 1)", or "1".</summary>
    public string WeightFormula => weights.FormulaIn(file);

    /// <param name="messages">Is told which columns and weights are used.</param>
    public static SurveyCatalogue Open(string path, List<CampaignMessage> messages, CatalogueOptions? options = null)
    {
        options ??= new();
        options.RequireRoles("ra", "dec", "redshift", "distance", "x", "y", "z", "weight", "weight_fkp", "nz");
        var file = ColumnFile.Open(path, options.Table, SurveyPositions.AreAmong);
        try
        {
            return new SurveyCatalogue(file, options, messages);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Fills the batch with the next rows; false at the end. Only then can it tell that unlabelled angles are radians.</summary>
    public bool Read(SurveyBatch batch)
    {
        int count = file.Read(columns, values, SurveyBatch.Capacity);
        batch.Count = count;
        if (keptRedshifts is not null && keptRedshifts.Read([0], [batch.Radial], SurveyBatch.Capacity) != count)
            throw new InputException($"{Path} and {keptRedshifts.Path} differ in length. Keep the realisation again.");
        if (count == 0)
        {
            if (fitsRadians is true && !saysDegrees)
            {
                throw new InputException($"{Path}: every RA is within 2π of 0 and every DEC within π/2, so they seem to be in radians. "
                    + "Convert them to degrees. If this is a small patch in degrees, give the columns the unit deg, as in \"RA [deg]\".");
            }

            return false;
        }

        for (int column = 0; column < columns.Length; column++)
        {
            double least = column < positions.Columns.Length ? double.MinValue : 0;
            Require(column, count, least, double.MaxValue, "It must be finite, and a weight or n̄ cannot be negative.");
        }

        if (positions.IsOnTheSky)
            PlaceOnTheSky(batch);
        else
            PlaceInSpace(batch);
        Weigh(batch);
        return true;
    }

    public void Rewind()
    {
        file.Rewind();
        keptRedshifts?.Rewind();
    }

    /// <inheritdoc cref="ColumnFile.Where"/>
    public string Where(int indexInLastBatch) => file.Where(indexInLastBatch);

    public void Dispose()
    {
        file.Dispose();
        keptRedshifts?.Dispose();
    }

    /// <summary>A cone that is kept as .npy has x, y and z under catalogues/, and its observed redshifts in a folder beside that.</summary>
    private static NpyColumnFile? KeptRedshiftsOf(string path)
    {
        var kept = new FileInfo(path);
        if (kept.Directory is not { Name: "catalogues", Parent: { } campaign })
            return null;
        string redshifts = System.IO.Path.Combine(campaign.FullName, "catalogue_redshifts", kept.Name);
        return File.Exists(redshifts) ? new NpyColumnFile(redshifts) : null;
    }

    private static string UnitOf(FileColumn angle, CatalogueOptions options) => (options.Unit ?? angle.Unit).Trim().ToLowerInvariant();

    private static bool IsInDegrees(FileColumn angle, CatalogueOptions options)
    {
        string unit = UnitOf(angle, options);
        return unit.Contains("deg") || unit == "°" || angle.Key.EndsWith("deg", StringComparison.Ordinal);
    }

    private void RefuseOtherAngles(FileColumn angle, CatalogueOptions options)
    {
        string unit = UnitOf(angle, options);
        bool StartsWith(string start) => unit.StartsWith(start, StringComparison.Ordinal);
        if (unit is "h" or "hr" || StartsWith("rad") || StartsWith("hour") || StartsWith("arc"))
        {
            string name = StartsWith("rad") ? "radians" : Excerpt.Of(unit);
            throw new InputException($"{Path}: {angle} is in {name}. Convert RA and DEC to degrees.");
        }
    }

    private void Report(List<CampaignMessage> messages)
    {
        string meaning = positions switch
        {
            { HasRedshifts: true } => "RA, DEC and the redshift",
            { IsOnTheSky: true } => "RA, DEC and the distance",
            _ => "x, y and z from the observer" + (keptRedshifts is null ? "" : $", with the redshifts of {keptRedshifts.Path}"),
        };
        string fkp = weights.Fkp is { } first ? $", the FKP weight is {file.Columns[first]}" : "";
        string density = weights.Density is { } second ? $", n̄ is {file.Columns[second]}" : "";
        int[] unused = [.. KnownColumns.AnyWeights(file.Columns).Except(columns)];
        string others = unused.Length > 0 ? $" Not used: {ObjectColumns.Names(file, unused)}." : "";
        messages.Add(CampaignMessage.Note(
            $"{Path}: {ObjectColumns.Names(file, positions.Columns)} are {meaning}. The weight is {WeightFormula}{fkp}{density}.{others}"));
    }

    private void Require(int column, int count, double least, double greatest, string rule)
    {
        ReadOnlySpan<double> read = values[column].AsSpan(0, count);
        if (TensorPrimitives.Min(read) >= least && TensorPrimitives.Max(read) <= greatest)
            return;
        int bad = Array.FindIndex(values[column], value => !(value >= least && value <= greatest));
        throw new InputException(Invariant($"{Where(bad)}: {file.Columns[columns[column]]} = {read[bad]:G7}. {rule}"));
    }

    private void PlaceOnTheSky(SurveyBatch batch)
    {
        int count = batch.Count;
        Require(0, count, -360, 720, "RA must be in degrees, from 0 to 360.");
        Require(1, count, -90, 90, "DEC must be in degrees, from −90 to 90. Check that it is not a colatitude, or swapped with RA.");
        if (positions.HasRedshifts)
            Require(2, count, -0.1, SurveyPositions.HighestRedshift, "That is no redshift. Remove failed ones, and divide cz by c.");
        else
            Require(2, count, 0, double.MaxValue, "A distance cannot be negative.");

        Span<double> ra = values[0].AsSpan(0, count), dec = values[1].AsSpan(0, count);
        const double Rounding = 1 + 1e-3;
        fitsRadians = fitsRadians is not false && Math.Abs(TensorPrimitives.MaxMagnitude<double>(ra)) <= Math.Tau * Rounding
            && Math.Abs(TensorPrimitives.MaxMagnitude<double>(dec)) <= Math.PI / 2 * Rounding;
        TensorPrimitives.DegreesToRadians<double>(ra, ra);
        TensorPrimitives.DegreesToRadians<double>(dec, dec);
        TensorPrimitives.Sin<double>(dec, batch.Z);
        TensorPrimitives.Cos<double>(dec, dec);
        TensorPrimitives.Cos<double>(ra, batch.X);
        TensorPrimitives.Sin<double>(ra, batch.Y);
        TensorPrimitives.Multiply<double>(dec, batch.X.AsSpan(0, count), batch.X);
        TensorPrimitives.Multiply<double>(dec, batch.Y.AsSpan(0, count), batch.Y);
        TensorPrimitives.Multiply<double>(values[2].AsSpan(0, count), positions.HasRedshifts ? 1 : lengthFactors[0], batch.Radial);
    }

    private void PlaceInSpace(SurveyBatch batch)
    {
        for (int i = 0; i < batch.Count; i++)
        {
            double x = values[0][i] * lengthFactors[0], y = values[1][i] * lengthFactors[1], z = values[2][i] * lengthFactors[2];
            double distance = Math.Sqrt((x * x) + (y * y) + (z * z));
            if (distance == 0)
                throw new InputException($"{Where(i)}: the object is at the origin, where the observer is, so it has no direction.");
            (batch.X[i], batch.Y[i], batch.Z[i]) = (x / distance, y / distance, z / distance);
            if (keptRedshifts is null)
                batch.Radial[i] = distance;
        }
    }

    private void Weigh(SurveyBatch batch)
    {
        Span<double> weight = batch.Weight.AsSpan(0, batch.Count);
        weight.Fill(1);
        int next = positions.Columns.Length;
        foreach (int _ in weights.Factors)
            TensorPrimitives.Multiply<double>(values[next++].AsSpan(0, batch.Count), weight, weight);
        if (weights.Counts.Length > 0)
        {
            double[] closePairs = values[next++], failures = values[next++];
            for (int i = 0; i < weight.Length; i++)
            {
                weight[i] *= closePairs[i] + failures[i] - 1;
                if (weight[i] < 0)
                    throw new InputException(Invariant($"{Where(i)}: {WeightFormula} = {weight[i]:G7}. A weight cannot be negative."));
            }
        }

        if (HasFkpWeights)
            values[next++].CopyTo(batch.FkpWeight, 0);
        if (HasDensities)
            values[next].CopyTo(batch.Density, 0);
    }
}
