namespace CovFlow.Cli;

/// <summary>Where the tool writes: results to <paramref name="Out"/>, and progress and complaints to <paramref name="Error"/>.</summary>
internal sealed record Streams(TextWriter Out, TextWriter Error, bool IsTerminal)
{
    public void Tell(CampaignMessage message) => Error.WriteLine(Driver.IsPresent ? Driver.LineOf(message) : Wording.Of(message));
}
