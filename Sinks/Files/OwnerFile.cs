using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Sinks;

/// <summary>An empty file whose name says who claims a folder, and whose time of modification is their heartbeat.</summary>
/// <remarks>A name appears whole and needs no room on the disk. No name is used twice, so deleting one never harms a later claim.</remarks>
internal sealed partial record OwnerFile(string Path, string Host, ProcessMark Process)
{
    private const string Prefix = ".owner.";

    /// <summary>Null once the file is gone.</summary>
    public DateTime? Heartbeat
    {
        get
        {
            try
            {
                // NFS may answer a stat from its cache, but asks the server when a file is opened.
                using var handle = File.OpenHandle(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                return File.GetLastWriteTimeUtc(handle);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                var file = new FileInfo(Path);
                return file.Exists ? file.LastWriteTimeUtc : null;
            }
        }
    }

    public static OwnerFile Create(string folder, string host, ProcessMark process)
    {
        host = NotPlain().Replace(host, "_");
        string name = $"{Prefix}{host}.{process.Id}.{process.Started}.{process.Machine}.{Guid.NewGuid():N}";
        var owner = new OwnerFile(System.IO.Path.Combine(folder, name), host, process);
        File.OpenHandle(owner.Path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        return owner;
    }

    public static List<OwnerFile> AllIn(string folder)
    {
        List<OwnerFile> owners = [];
        foreach (string path in Directory.EnumerateFiles(folder, $"{Prefix}*"))
        {
            if (System.IO.Path.GetFileName(path).Split('.') is ["", _, var host, var idText, var startText, var machine, _]
                && int.TryParse(idText, CultureInfo.InvariantCulture, out int id)
                && long.TryParse(startText, CultureInfo.InvariantCulture, out long started))
            {
                owners.Add(new OwnerFile(path, host, new ProcessMark(machine, id, started)));
            }
        }

        return owners;
    }

    /// <summary>False if the file is gone. Other faults say nothing of the claim, and are left for the ledger to report.</summary>
    public bool TryBeat()
    {
        try
        {
            File.SetLastWriteTimeUtc(Path, DateTime.UtcNow);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    [GeneratedRegex("[^A-Za-z0-9_-]")]
    private static partial Regex NotPlain();
}
