using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Turns <c>[bins]</c> into the shells of one grid or mesh, and says what was left out.</summary>
internal static class ChosenBins
{
    private const int MostBins = 4096, MostListed = 4;

    /// <summary>What rounding may take from a whole number of bins, or add to the Nyquist frequency.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The rules that hold on any grid.</summary>
    public static void Check(BinSettings bins)
    {
        if (bins.KMin >= bins.KMax)
            throw Refusal.Of("bins.k_max", $"bins.k_max = {bins.KMax} must be above k_min = {bins.KMin}.");
        if (bins.Edges is not { } edges)
            return;
        if (bins is not { KMin: null, KMax: null, Width: null })
            throw Refusal.Of("bins.edges", $"bins.edges takes the place of k_min, k_max and width. Keep either it or those.");
        if (edges.Count is < 2 or > MostBins + 1)
            throw Refusal.Of("bins.edges", $"bins.edges must have from 2 to {MostBins + 1} values, not {edges.Count}.");
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            if (high <= low)
                throw Refusal.Of("bins.edges", $"bins.edges must rise, but {high} follows {low}.");
        }
    }

    /// <param name="sizeKey">The setting that gives the box more nodes.</param>
    public static Shells On(Box box, BinSettings bins, string sizeKey)
    {
        (string Key, double? K)[] limits = [("bins.k_min", bins.KMin), ("bins.k_max", bins.KMax), ("bins.edges", bins.Edges?[^1])];
        foreach (var (key, k) in limits.Where(limit => limit.K > box.Nyquist * (1 + Rounding)))
        {
            FormattableString nyquist = $"the Nyquist frequency of {box.Shape} nodes, {box.Nyquist:G7} h/Mpc";
            throw Refusal.Of(key, $"{key} reaches k = {k}, beyond {nyquist}. Lower it, or measure on more nodes ({sizeKey}).");
        }

        IReadOnlyList<double> edges = bins.Edges ?? EvenEdges(box, bins);
        var shells = new Shells(box, edges);
        if (shells.Count > 0)
            return shells;
        throw Refusal.Of(
            "bins", $"No mode lies in the bins from k = {edges[0]:G6} to {edges[^1]:G6}. The box's lowest is {box.Fundamental:G6} h/Mpc.");
    }

    public static IEnumerable<CampaignMessage> Notes(Shells shells, BinSettings bins)
    {
        int empty = shells.Empty.Count;
        if (empty > 0)
        {
            string listed = string.Join(", ", shells.Empty.Take(MostListed).Select(bin => Invariant($"{bin.Low:G6} to {bin.High:G6}")));
            string subject = empty == 1 ? "1 bin holds no mode, and is" : $"{empty} bins hold no mode, and are";
            yield return CampaignMessage.Note($"{subject} left out: k = {listed}{(empty > MostListed ? ", …" : "")} h/Mpc.");
        }

        double last = shells.Edges.Concat(shells.Empty).Max(bin => bin.High);
        if (last < bins.KMax * (1 - Rounding))
            yield return CampaignMessage.Note($"The last whole bin below bins.k_max = {bins.KMax} ends at k = {last:G6} h/Mpc.");
    }

    private static double[] EvenEdges(Box box, BinSettings bins)
    {
        double first = bins.KMin ?? (bins.Width is null ? box.Fundamental / 2 : 0);
        double last = bins.KMax ?? box.Nyquist, width = bins.Width ?? box.Fundamental;
        double count = Math.Floor(((last - first) / width) + Rounding);
        if (count < 1)
            throw Refusal.Of("bins", $"No bin of width {width:G6} fits from k = {first:G6} to {last:G6} h/Mpc. Lower bins.width or k_min.");
        if (count > MostBins)
            throw Refusal.Of("bins.width", $"bins.width = {width} makes {count:G6} bins, and the most is {MostBins}. Raise it.");
        return [.. Enumerable.Range(0, (int)count + 1).Select(i => first + (i * width))];
    }
}
