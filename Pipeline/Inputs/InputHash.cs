using System.Security.Cryptography;

namespace CovFlow.Inputs;

/// <summary>Identifies an input by its contents, so that a campaign can move but cannot resume on changed data.</summary>
internal static class InputHash
{
    /// <summary>The SHA-256 of a file; for a CosmoSIS folder, that of the digests of k_h.txt, z.txt and p_k.txt in turn.</summary>
    public static string Of(string path) => Convert.ToHexStringLower(
        Directory.Exists(path) ? SHA256.HashData(CosmosisFolder.FilesOf(path).SelectMany(DigestOf).ToArray()) : DigestOf(path));

    private static byte[] DigestOf(string file)
    {
        using var stream = new BufferedStream(InputStream.Open(file), 1 << 20);
        return SHA256.HashData(stream);
    }
}
