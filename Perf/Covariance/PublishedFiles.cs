namespace CovFlow.Perf;

/// <summary>Published means and covariances. They are other people's, so they are read from a folder that the user names.</summary>
internal static class PublishedFiles
{
    /// <summary>Prints what is missing, if anything is.</summary>
    public static bool AreIn(string folder, string[] files)
    {
        if (files.FirstOrDefault(file => !File.Exists(Path.Combine(folder, file))) is not { } missing)
            return true;
        Console.Error.WriteLine($"{folder} has no {missing}. It must hold {string.Join(", ", files)}: see docs/validation.md.");
        return false;
    }
}
