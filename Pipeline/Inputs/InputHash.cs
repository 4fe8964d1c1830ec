using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace CovFlow.Inputs;

/// <summary>Identifies an input by its contents, so that a campaign can move but cannot resume on changed data.</summary>
internal static class InputHash
{
    /// <summary>A shorter file is soon read, and could be written twice within one tick of its clock.</summary>
    private const long ShortestRemembered = 1 << 22;

    private const int MostRemembered = 1024;

    private static readonly ConcurrentDictionary<FileStamp, byte[]> Remembered = new();

    /// <summary>The SHA-256 of a file; for a CosmoSIS folder, that of the digests of k_h.txt, z.txt and p_k.txt in turn.</summary>
    public static string Of(string path) => Convert.ToHexStringLower(
        Directory.Exists(path) ? SHA256.HashData(CosmosisFolder.FilesOf(path).SelectMany(DigestOf).ToArray()) : DigestOf(path));

    /// <summary>Reads a long file once a process, unless it changes.</summary>
    private static byte[] DigestOf(string file)
    {
        var stamp = FileStamp.Of(file);
        if (Remembered.Count > MostRemembered)
            Remembered.Clear();
        return stamp.Length < ShortestRemembered ? Read(file) : Remembered.GetOrAdd(stamp, _ => Read(file));
    }

    private static byte[] Read(string file)
    {
        using var stream = new BufferedStream(InputStream.Open(file), 1 << 20);
        return SHA256.HashData(stream);
    }
}
