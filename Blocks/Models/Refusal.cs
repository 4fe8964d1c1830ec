namespace CovFlow;

internal static class Refusal
{
    /// <summary>Bad input that is the fault of one setting, so that its file and line can be put before the message.</summary>
    public static InputException Of(string setting, FormattableString message) =>
        new(FormattableString.Invariant(message)) { Setting = setting };
}
