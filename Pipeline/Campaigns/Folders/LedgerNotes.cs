namespace CovFlow.Campaigns;

/// <summary>What the user should know of a ledger that a run has just opened.</summary>
internal static class LedgerNotes
{
    public static IEnumerable<CampaignMessage> Of(Ledger ledger, long wanted)
    {
        if (ledger.TornTail)
            yield return CampaignMessage.Note($"The ledger's last record was cut short; that realisation is made again.");
        if (ledger.Damaged > 0)
            yield return CampaignMessage.Warning(
                $"Damaged records in the ledger: {ledger.Damaged}. They are ignored, and their realisations are made again.");
        if (ledger.Count > wanted)
            yield return CampaignMessage.Warning(
                $"The folder holds {ledger.Count} realisations, more than the {wanted} asked for. The results use them all.");
        else if (ledger.Count > 0)
            yield return CampaignMessage.Note($"The folder holds {ledger.Count} of {wanted} realisations already.");
    }
}
