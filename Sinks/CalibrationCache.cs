using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using CovFlow.Models;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>The ends of searches in a folder, by a hash of the name, the problem and the code.</summary>
/// <remarks>An entry is its doubles and a checksum. One that is damaged or cannot be written counts as missing.</remarks>
internal sealed class CalibrationCache(string folder) : ICalibrations
{
    public double[] FindOrSearch(string name, IEnumerable<double> problem, Func<double[]> search)
    {
        byte[] key = KeyOf(name, [.. problem], search.Method.Module);
        string path = Path.Combine(folder, $"{Convert.ToHexStringLower(key)}.calibration");
        if (Find(path, key) is { } found)
            return found;
        double[] values = search();
        Store(path, key, values);
        return values;
    }

    private static byte[] KeyOf(string name, double[] problem, Module searcher)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Module[] modules = [typeof(Octant).Module, typeof(GaussianSpectrum).Module, typeof(Stages.DrawModes).Module, searcher];
        foreach (Module code in modules)
            hash.AppendData(code.ModuleVersionId.ToByteArray());
        hash.AppendData(SHA256.HashData(Encoding.UTF8.GetBytes(name)));
        hash.AppendData(MemoryMarshal.AsBytes<double>(problem));
        return hash.GetHashAndReset();
    }

    private static double[]? Find(string path, byte[] key)
    {
        try
        {
            ReadOnlySpan<byte> entry = File.Exists(path) ? File.ReadAllBytes(path) : [];
            int length = entry.Length - SHA256.HashSizeInBytes;
            bool intact = length >= 0 && entry[length..].SequenceEqual(HMACSHA256.HashData(key, entry[..length]));
            return intact ? MemoryMarshal.Cast<byte, double>(entry[..length]).ToArray() : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Store(string path, byte[] key, double[] values)
    {
        try
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<double>(values);
            using var file = new PendingFile(path, contested: true);
            file.Stream.Write(bytes);
            file.Stream.Write(HMACSHA256.HashData(key, bytes));
            file.Commit();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A full or read-only cache costs only time.
        }
    }
}
