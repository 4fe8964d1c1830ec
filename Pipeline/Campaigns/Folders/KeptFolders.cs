using System.Runtime.InteropServices;

namespace CovFlow.Campaigns;

/// <summary>The parts of a results folder that hold a file for each of the first realisations.</summary>
internal static class KeptFolders
{
    public const string Fields = "fields", Catalogues = "catalogues", Maps = "maps", Preview = "preview";

    public static IReadOnlyList<string> All { get; } = [Fields, Catalogues, Maps, Preview];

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
}
