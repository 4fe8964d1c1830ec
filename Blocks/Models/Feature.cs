namespace CovFlow;

/// <summary>A part of CovFlow that decides samples. A correction that changes them raises its revision.</summary>
/// <param name="Name">As it is stored in ledgers, so it never changes.</param>
/// <param name="Revision">Revision 1 is the feature as it was first released.</param>
/// <param name="Correction">A clause that says what the latest revision corrected.</param>
internal sealed record Feature(string Name, int Revision = 1, string Correction = "");
