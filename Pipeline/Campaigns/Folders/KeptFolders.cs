using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace CovFlow.Campaigns;

/// <summary>The parts of a results folder that hold a file for each of the first realisations.</summary>
internal static partial class KeptFolders
{
    public const string Fields = "fields", Catalogues = "catalogues", Maps = "maps", Preview = "preview";
    public const string Redshifts = "catalogue_redshifts";

    public static IReadOnlyList<string> All { get; } = [Fields, Catalogues, Redshifts, Maps, Preview];

    /// <summary>Copies a shard's kept files that the merged folder lacks.</summary>
    public static void CopyMissing(string source, string destination)
    {
        foreach (string name in All.Where(name => Directory.Exists(Path.Combine(source, name))))
        {
            foreach (string file in Directory.EnumerateFiles(Path.Combine(source, name)).Where(file => Path.GetExtension(file) != ".tmp"))
            {
                string copy = Path.Combine(destination, name, Path.GetFileName(file));
                if (File.Exists(copy))
                    continue;
                using FileStream original = File.OpenRead(file);
                AtomicFile.Write(copy, original.CopyTo);
            }
        }
    }

    /// <summary>Deletes the kept files of some realisations, whole or half written. Files named otherwise are left.</summary>
    public static void Remove(string folder, Func<long, bool> isSurplus)
    {
        foreach (string path in All.Select(name => Path.Combine(folder, name)).Where(Directory.Exists))
        {
            foreach (string file in Directory.GetFiles(path))
            {
                Match name = KeptName().Match(Path.GetFileName(file));
                if (name.Success && isSurplus(long.Parse(name.Groups["index"].ValueSpan, CultureInfo.InvariantCulture)))
                    File.Delete(file);
            }
        }
    }

    /// <summary>The picture of realisation 0, if the folder has it.</summary>
    public static double[,]? ReadPreview(string folder)
    {
        string path = Path.Combine(folder, Preview, "000000.npy");
        using NpyFile? file = File.Exists(path) ? NpyFile.Open(path) : null;
        if (file?.Shape is not [var width, var height])
            return null;
        double[,] values = new double[width, height];
        file.Read(0, MemoryMarshal.CreateSpan(ref values[0, 0], values.Length));
        return values;
    }

    /// <summary>Such as 000003.fits or 000003.redshifts.npy.</summary>
    [GeneratedRegex(@"^(?<index>[0-9]{6,18})(\.[\w-]+)*\.(npy|hdf5|fits)(\.tmp)?$")]
    private static partial Regex KeptName();
}
