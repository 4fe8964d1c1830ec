using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace CovFlow.Sinks;

/// <summary>What a later run needs to tell that the written results are up to date, and to report on them as they are.</summary>
/// <param name="Samples">A hash of the realisations that they were made from.</param>
/// <param name="Files">A hash of the files' names, lengths and times of writing.</param>
/// <param name="Shrinkage">λ of each statistic, or null where it is not a number.</param>
internal sealed record ResultsStamp(string Samples, string Files, IReadOnlyList<double?> Shrinkage, IReadOnlyList<string> Messages)
{
    /// <summary>Raise this when the same samples come to give other files, so that older ones are written again.</summary>
    private const int WriterRevision = 1;

    public static string HashSamples(Ledger ledger)
    {
        var hash = new XxHash128(WriterRevision);
        hash.Append(Encoding.UTF8.GetBytes(ledger.Header.PhysicsHash));
        foreach (var result in ledger.ReadInOrder())
        {
            hash.Append(BitConverter.GetBytes(result.Index));
            foreach (var layout in ledger.Header.Statistics)
                hash.Append(MemoryMarshal.AsBytes(result.Values[layout.Name].Span));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <param name="names">Paths below the folder. A file that is absent counts as such.</param>
    public static string HashFiles(string folder, IEnumerable<string> names)
    {
        var hash = new XxHash128();
        foreach (string name in names)
        {
            var file = new FileInfo(Path.Combine(folder, name));
            hash.Append(Encoding.UTF8.GetBytes(name));
            hash.Append(BitConverter.GetBytes(file.Exists ? file.Length : -1));
            hash.Append(BitConverter.GetBytes(file.Exists ? file.LastWriteTimeUtc.Ticks : -1));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
