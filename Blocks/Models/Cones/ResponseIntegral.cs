namespace CovFlow.Models;

/// <summary>The product of two responses, by their numbers, with the correlation coefficient of their fields at each node of k.</summary>
internal sealed record ResponseProduct(int First, int Second, Func<int, double> Coherence);

/// <summary>Σ weight · Rᵃ_ℓ Rᵇ_ℓ over the nodes of k, for some pairs of bins.</summary>
internal sealed class ResponseIntegral(int bins, int lmax, (int A, int B)[] pairs, Team team)
{
    private const int NodesAnItem = 64;

    /// <summary>That of one response with itself.</summary>
    public double[][] Of(double[] weights, BinResponse response) => Of(weights, [response], [new(0, 0, _ => 1)]);

    /// <returns>For each pair of bins, by ℓ.</returns>
    public double[][] Of(double[] weights, BinResponse[] responses, List<ResponseProduct> products)
    {
        int items = (weights.Length / NodesAnItem) + 1;
        using var sums = new PartialSums(items, pairs.Length * (lmax + 1));
        team.For(items, (item, _) =>
        {
            double[][] onRows = [.. responses.Select(response => new double[response.Rows])];
            float[][][] radial = [.. responses.Select(_ => Enumerable.Range(0, bins).Select(_ => new float[lmax + 1]).ToArray())];
            for (int node = item * NodesAnItem; node < Math.Min(weights.Length, (item + 1) * NodesAnItem); node++)
            {
                if (weights[node] == 0 || node == 0)
                    continue;
                foreach (var (index, response) in responses.Index())
                    response.Fill(node, onRows[index], radial[index]);
                foreach (var (first, second, coherence) in products)
                    Add(weights[node] * coherence(node), radial[first], radial[second], sums[item]);
            }
        });
        return [.. sums.Total().Chunk(lmax + 1)];
    }

    private void Add(double weight, float[][] first, float[][] second, Span<double> sum)
    {
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            float[] a = first[pairs[pair].A], b = second[pairs[pair].B];
            for (int l = 0; l <= lmax; l++)
                sum[(pair * (lmax + 1)) + l] += weight * a[l] * b[l];
        }
    }
}
