namespace CovFlow.Campaigns;

/// <summary>
/// The sole right to write a campaign's results in a folder. One that holds anything else of value is refused, untouched.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    private readonly FolderLock folderLock;
    private readonly LedgerHeader? campaign;

    private ResultsFolder(string path, FolderLock folderLock, LedgerHeader? campaign) =>
        (Path, this.folderLock, this.campaign) = (path, folderLock, campaign);

    public string Path { get; }

    public bool HasLedger => File.Exists(System.IO.Path.Combine(Path, Ledger.FileName));

    public static ResultsFolder Claim(string path, CampaignIdentity identity) => Claim(path, identity.Header);

    public static ResultsFolder Claim(string path, LedgerHeader campaign) => Claim(path, campaign, () => CheckFor(path, campaign));

    /// <summary>Claims a folder for <c>measure</c>, which may replace an earlier measurement and nothing else.</summary>
    public static ResultsFolder ClaimForMeasurement(string path) => Claim(path, campaign: null, () =>
    {
        if (Ledger.ReadHeader(path) is not null || RunFile.StateOf(path) is not (null or RunState.Measured))
            throw new InputException($"{path} holds a campaign's results, which a measurement would overwrite. Choose another folder.");
    });

    /// <summary>Opens or starts the ledger, whose header gains the notes of the campaign that claimed the folder.</summary>
    /// <exception cref="InputException">The ledger is another campaign's, however it came there since the claim.</exception>
    public Ledger OpenLedger(LedgerHeader header)
    {
        header = header with { Notes = header.Notes.UnionBy(campaign?.Notes ?? header.Notes, note => note.Key).ToDictionary() };
        Ledger ledger = Ledger.OpenOrCreate(Path, header, stored =>
        {
            CheckExtends(Path, stored, header);
            if (stored.RecordContents != header.RecordContents)
                throw new InputException(
                    $"{Path} holds {stored.RecordContents}, but this campaign measures {header.RecordContents}. Choose another folder.");
            CheckCalibrations(stored, CalibrationRecord.In(header));
        });
        try
        {
            if (!CalibrationRecord.In(ledger.Header).IsEmpty)
                StoredCalibrations.RemoveEarly(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The ledger comes first anyway.
        }

        return ledger;
    }

    /// <summary>Makes sure that a later run in this folder uses these calibrations.</summary>
    /// <exception cref="InputException">The folder's samples rest on others.</exception>
    public void Adopt(CalibrationRecord calibrations)
    {
        if (calibrations.IsEmpty || campaign is null)
            return;
        if (Ledger.ReadHeader(Path) is { } stored)
            CheckCalibrations(stored, calibrations);
        else
            StoredCalibrations.WriteEarly(Path, campaign, calibrations);
    }

    public void Dispose() => folderLock.Dispose();

    /// <summary>Checks once before the lock, whose file would be a change, and again after it, when nobody else can be writing.</summary>
    private static ResultsFolder Claim(string path, LedgerHeader? campaign, Action check)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The name of the results folder is empty. Give it one.");
        check();
        var folderLock = FolderLock.Acquire(path);
        try
        {
            check();
            return new ResultsFolder(path, folderLock, campaign);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    private void CheckCalibrations(LedgerHeader stored, CalibrationRecord wanted)
    {
        if (CalibrationRecord.In(stored).Conflict(wanted) is { } conflict)
            throw new InputException($"{Path} holds samples made with other calibrations: {conflict}. Move it elsewhere, and try again.");
    }

    private static void CheckFor(string path, LedgerHeader campaign)
    {
        if (Ledger.ReadHeader(path) is { } stored)
        {
            CheckExtends(path, stored, campaign);
        }
        else if (RunFile.StateOf(path) is not (null or RunState.Planned))
        {
            throw new InputException($"{path} holds results but no {Ledger.FileName}, "
                + "so they cannot be extended and would be overwritten. Choose another folder.");
        }
    }

    private static void CheckExtends(string path, LedgerHeader stored, LedgerHeader campaign)
    {
        if (CampaignIdentity.Difference(stored, campaign, UnusedKeys.Of([campaign, stored])) is { } difference)
            throw new InputException(
                $"{path} holds a campaign with other physics: {difference}. Restore the settings, or choose another folder.");
        Revisions.CheckExtends(path, stored, campaign);
    }
}
