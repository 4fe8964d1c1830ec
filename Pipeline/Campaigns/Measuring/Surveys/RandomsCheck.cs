using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Checks that randoms cover the same sky and redshifts as the galaxies. Any difference would be measured as clustering.</summary>
internal static class RandomsCheck
{
    /// <summary>Shares of the galaxies that may lie where there are no randoms, before a warning and before an error.</summary>
    private const double NoticeableStrays = 0.002, MostStrays = 0.02;

    /// <summary>The same for randoms where there are no galaxies, which clustering alone can cause.</summary>
    private const double NoticeableSurplus = 0.05, MostSurplus = 0.25;

    /// <summary>A region that should hold so many objects is not empty by chance.</summary>
    private const double RandomsAPixel = 16, GalaxiesAPixel = 50, ChanceObjects = 10;

    public static void Run(SurveyCensus data, SurveyCensus randoms, Distances distances, List<CampaignMessage> messages)
    {
        const string SameSky = "Check that both files are of the same region, with RA and DEC in degrees";
        string ranges = $"The galaxies run from {RangeOf(data)}, and the randoms from {RangeOf(randoms)}";
        string sameDepth = $"{ranges}. Give the right randoms, or cut both with light_cone.z_min and z_max";
        double byChance = ChanceObjects / Math.Min(data.Count, randoms.Count);
        Judge(data, randoms, "footprint", StraysOnTheSky(data.Sky, randoms.Sky) / data.Weight, SameSky);
        Judge(data, randoms, "redshifts", data.ShareBeyond(randoms), sameDepth);
        Judge(randoms, data, "footprint", SurplusOnTheSky(data, randoms) / randoms.Weight, SameSky);
        Judge(randoms, data, "redshifts", randoms.ShareBeyond(data), sameDepth);
        if (randoms.Count < data.Count)
            messages.Add(CampaignMessage.Warning($"{randoms.Path} has fewer objects than {data.Path}. Are the two files swapped?"));

        string RangeOf(SurveyCensus file) => Invariant($"z = {distances.RedshiftAt(file.Near):G4} to {distances.RedshiftAt(file.Far):G4}");

        void Judge(SurveyCensus own, SurveyCensus other, string extent, double share, string remedy)
        {
            var (noticeable, most) = own == data ? (NoticeableStrays, MostStrays) : (NoticeableSurplus, MostSurplus);
            var (owner, others) = own == data ? ("galaxies", "randoms") : ("randoms", "galaxies");
            string fault =
                Invariant($"{100 * share:G3}% of the {owner} in {own.Path} lie outside the {extent} of the {others} in {other.Path}.");
            if (share > most + byChance)
                throw new InputException($"{fault} {remedy}.");
            if (share > noticeable + byChance)
                messages.Add(CampaignMessage.Warning($"{fault} {remedy}."));
        }
    }

    /// <summary>The weight of the galaxies in pixels that have no randoms.</summary>
    private static double StraysOnTheSky(SkyCounts data, SkyCounts randoms)
    {
        while (randoms.Grid.Nside > 1 && randoms.Companions() < RandomsAPixel)
            (data, randoms) = (data.Coarser(), randoms.Coarser());
        return data.Pixels.Where((_, pixel) => randoms.Pixels[pixel].Weight == 0).Sum(pixel => (double)pixel.Weight);
    }

    /// <summary>The weight of the randoms in pixels that should have many galaxies, and have none.</summary>
    private static double SurplusOnTheSky(SurveyCensus data, SurveyCensus randoms)
    {
        var (seen, expected) = (data.Sky, randoms.Sky);
        while (expected.Grid.Nside > 1 && expected.Companions() * data.Count / randoms.Count < GalaxiesAPixel)
            (seen, expected) = (seen.Coarser(), expected.Coarser());
        double least = ChanceObjects * randoms.Weight / data.Count;
        return expected.Pixels.Where((pixel, i) => pixel.Weight > least && seen.Pixels[i].Weight == 0).Sum(pixel => (double)pixel.Weight);
    }
}
