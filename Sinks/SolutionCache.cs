using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CovFlow.Models;
using CovFlow.Numerics;
using MessagePack;
using MessagePack.Resolvers;

namespace CovFlow.Sinks;

/// <summary>Solved Gaussian spectra in a folder, by a hash of the whole problem and of the code that solves it.</summary>
/// <remarks>An entry that is damaged or cannot be written counts as missing.</remarks>
internal sealed class SolutionCache(string folder) : ISetUpCache
{
    private const string Extension = ".solution";

    /// <summary>Beyond this, the entries that were used longest ago are removed.</summary>
    private const long MostBytes = 4L << 30;

    private static readonly MessagePackSerializerOptions Options = ContractlessStandardResolverAllowPrivate.Options;

    public string KeyOf(GaussianSpectrum problem, Octant target)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Type part in (Type[])[typeof(Octant), typeof(GaussianSpectrum), typeof(Stages.DrawModes)])
            hash.AppendData(part.Module.ModuleVersionId.ToByteArray());
        double[] numbers =
        [
            .. problem.Box.Fingerprint,
            (int)problem.Method,
            problem.OnlyToNyquist ? 1 : 0,
            problem.Filter ? 1 : 0,
            .. problem.Distribution.Fingerprint,
        ];
        hash.AppendData(MemoryMarshal.AsBytes<double>(numbers));
        EachRow(target, row => hash.AppendData(row));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public Solution? Find(string key, GridShape shape)
    {
        if (!File.Exists(PathOf(key)))
            return null;
        var power = new Octant(shape);
        try
        {
            using var file = new BinaryReader(File.OpenRead(PathOf(key)));
            byte[] report = file.ReadBytes(file.ReadUInt16());
            EachRow(power, file.BaseStream.ReadExactly);
            if (file.ReadBytes(SHA256.HashSizeInBytes).SequenceEqual(Checksum(report, power)))
            {
                Forgiving(() => File.SetLastWriteTimeUtc(PathOf(key), DateTime.UtcNow));
                return new(power, MessagePackSerializer.Deserialize<SolverReport>(report, Options));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // An unreadable entry is a missing one.
        }

        power.Dispose();
        return null;
    }

    public void Store(string key, Solution solution) => Forgiving(() =>
    {
        // Several processes may be storing the same key, so each writes under a name of its own first.
        string own = Path.Combine(folder, $"{key}.{Guid.NewGuid():N}{Extension}");
        byte[] report = MessagePackSerializer.Serialize(solution.Report, Options);
        AtomicFile.Write(own, stream =>
        {
            using var file = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
            file.Write((ushort)report.Length);
            file.Write(report);
            EachRow(solution.GaussianPower, row => file.Write(row));
            file.Write(Checksum(report, solution.GaussianPower));
        });
        File.Move(own, PathOf(key), overwrite: true);

        RemoveOldest();
    });

    private static void EachRow(Octant octant, Action<Span<byte>> action)
    {
        for (int row = 0; row < octant.X.Extent * octant.Z.Extent; row++)
            action(MemoryMarshal.AsBytes(octant.Row(row / octant.Z.Extent, row % octant.Z.Extent)));
    }

    private static byte[] Checksum(byte[] report, Octant power)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(report);
        EachRow(power, row => hash.AppendData(row));
        return hash.GetHashAndReset();
    }

    private static void Forgiving(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A full or read-only cache costs only time.
        }
    }

    /// <summary>The newest entry always stays, and is not counted.</summary>
    private void RemoveOldest()
    {
        FileInfo[] entries = new DirectoryInfo(folder).GetFiles($"*{Extension}*");
        long total = 0;
        foreach (FileInfo entry in entries.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(1))
        {
            total += entry.Length;
            if (total > MostBytes)
                entry.Delete();
        }
    }

    private string PathOf(string key) => Path.Combine(folder, key + Extension);
}
