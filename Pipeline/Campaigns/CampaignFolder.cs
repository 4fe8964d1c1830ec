namespace CovFlow.Campaigns;

/// <summary>Work on results folders, which needs neither the campaign file nor its inputs.</summary>
public static class CampaignFolder
{
    /// <summary>
    /// Adds the realisations of some folders, finished or not, to another, and writes its results. The sources are only read.
    /// </summary>
    /// <exception cref="InputException">The folders are not all of one campaign, or the destination is in use.</exception>
    public static MergeOutcome Merge(IReadOnlyList<string> sources, string destination) => Merger.Merge(sources, destination);

    /// <summary>Writes a folder's report.html from what it holds now, and returns the file's path.</summary>
    /// <param name="path">Where to write it, if not in the folder.</param>
    /// <exception cref="InputException">The folder holds no campaign.</exception>
    public static string WriteReport(string folder, string? path = null) => Report.Write(CampaignView.Read(folder), folder, path);
}
