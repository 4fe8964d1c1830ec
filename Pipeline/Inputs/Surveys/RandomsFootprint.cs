using System.Collections.Concurrent;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>The mask and the n(z) that a survey's randoms trace, from one pass over them.</summary>
/// <param name="Selection">In (h/Mpc)³ if <paramref name="HasAmplitude"/>, and otherwise only a shape.</param>
/// <param name="HasAmplitude">Whether the randoms have a column of n̄.</param>
internal sealed record RandomsFootprint(SkyMask Mask, RadialSelection Selection, bool HasAmplitude, IReadOnlyList<CampaignMessage> Messages)
{
    public const int FewestRandoms = 1000;

    /// <summary>Pixels of 3.4′, whose sums take 96 MiB.</summary>
    private const int FinestNside = 1024;

    private const int MostRemembered = 32;

    /// <summary>With fewer randoms away from the edge, the area is not good to 1%.</summary>
    private const double FewestForTheArea = 1e4;

    private static readonly ConcurrentDictionary<Request, Lazy<RandomsFootprint>> Remembered = new();

    /// <summary>The completeness of the covered part of each pixel. Only <see cref="ForData"/> finds it.</summary>
    public SkyMask? Depth { get; private init; }

    /// <summary>For the estimator, which needs n̄ at each object.</summary>
    public static RandomsFootprint ForData(string path, double zMin, double zMax, Distances distances, CatalogueOptions options) =>
        Read(path, zMin, zMax, distances, options, findsDepth: true);

    /// <summary>Reads the file once a process, unless it changes.</summary>
    public static RandomsFootprint Of(string path, double zMin, double zMax, Cosmology cosmology)
    {
        var request = new Request(FileStamp.Of(path), zMin, zMax, cosmology);
        if (Remembered.Count > MostRemembered)
            Remembered.Clear();
        try
        {
            var footprint = new Lazy<RandomsFootprint>(() => Read(path, zMin, zMax, new(cosmology), new(), findsDepth: false));
            return Remembered.GetOrAdd(request, footprint).Value;
        }
        catch
        {
            Remembered.TryRemove(request, out _);
            throw;
        }
    }

    private static RandomsFootprint Read(
        string path, double zMin, double zMax, Distances distances, CatalogueOptions options, bool findsDepth)
    {
        List<CampaignMessage> messages = [];
        using var randoms = SurveyCatalogue.Open(path, messages, options);
        var (sky, redshifts, batch) = (new SkyCounts(new Healpix(FinestNside)), new RedshiftCounts(zMin, zMax), new SurveyBatch());
        var (near, far) = randoms.HasRedshifts ? (zMin, zMax) : (distances.At(zMin), distances.At(zMax));
        long rows = 0, used = 0;
        double totalWeight = 0, totalDensity = 0;
        List<(int Pixel, double Weight)> found = [];
        while (randoms.Read(batch))
        {
            rows += batch.Count;
            found.Clear();
            for (int i = 0; i < batch.Count; i++)
            {
                double radial = batch.Radial[i], weight = batch.Weight[i];
                if (!(radial >= near && radial <= far) || weight == 0)
                    continue;
                found.Add((sky.Grid.PixelOf(batch.X[i], batch.Y[i], batch.Z[i]), weight));
                redshifts.Add(randoms.HasRedshifts ? radial : Math.Clamp(distances.RedshiftAt(radial), zMin, zMax), weight);
                totalWeight += weight;
                totalDensity += weight * batch.Density[i];
            }

            // In a loop of their own, the misses of the cache overlap.
            foreach (var (pixel, weight) in found)
                sky.Add(pixel, weight);
            used += found.Count;
        }

        if (used < FewestRandoms)
        {
            throw new InputException(Invariant($"{path}: {used} of its {rows} randoms have weight and lie between z = {zMin} and {zMax}. ")
                + $"A footprint needs at least {FewestRandoms}. Check the redshifts of the cone.");
        }

        if (!redshifts.HasDepth)
            throw new InputException(
                Invariant($"{path}: all the randoms are at z = {redshifts.Lowest:G4}. Give them the galaxies' redshifts."));
        if (randoms.HasDensities && totalDensity == 0)
            throw new InputException($"{path}: the column of n̄ is 0 throughout. Fill it, or remove it and give a density.");

        var counted = new CountedMask(sky);
        RedshiftTable shape = redshifts.Density(distances);
        Report(path, rows, used, counted, messages);
        if (shape.Corners[0] > zMin || shape.Corners[^1] < zMax)
            messages.Add(CampaignMessage.Warning($"{path} covers only z = {shape.Corners[0]:G4} to {shape.Corners[^1]:G4} of the cone."));

        // The mean of n̄ over the randoms is that of their column.
        double completeness = randoms.DensityHasCompleteness ? counted.MeanCompleteness : 1;
        double factor = randoms.HasDensities ? totalDensity / totalWeight / (completeness * redshifts.MeanOf(shape.At)) : 1;
        return new(counted.Mask, RadialSelection.OfDensities(shape).Scaled(factor), randoms.HasDensities, messages)
        {
            Depth = findsDepth ? counted.Depth() : null,
        };
    }

    private static void Report(string path, long rows, long used, CountedMask counted, List<CampaignMessage> messages)
    {
        double area = 4 * Math.PI * RadialSelection.SquareDegreesInASteradian * counted.Mask.Mean;
        messages.Add(CampaignMessage.Note(
            $"{path}: {used} of {rows} randoms trace an effective area of {area:G5} square degrees, at nside {counted.Mask.Grid.Nside}."));
        if (counted.InsideRandoms < FewestForTheArea)
        {
            messages.Add(CampaignMessage.Warning(
                $"{path}: only {counted.InsideRandoms:F0} randoms lie clear of the edges, so the area is rough. Give more."));
        }
    }

    private sealed record Request(FileStamp File, double ZMin, double ZMax, Cosmology Cosmology);
}
