using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What a header says of one column, as in "2:log10(P) [(Mpc/h)^3]".</summary>
internal sealed partial class Heading
{
    public Heading(string text)
    {
        Text = Numbering().Replace(text.Trim().TrimStart('#'), "");
        Plain = Spell(Text);
        Match logarithm = Logarithm().Match(Plain);
        (IsLogarithm, IsNatural) = (logarithm.Success, logarithm.Groups["natural"].Success);
        Key = LengthUnit().Replace(ColumnNames.KeyOf(Plain[logarithm.Length..]), "");
    }

    /// <summary>As it is written, less its number. Empty for a column that has no name.</summary>
    public string Text { get; }

    /// <summary>See <see cref="Spell"/>.</summary>
    public string Plain { get; }

    /// <summary>The quantity's letters and digits, without any logarithm or unit.</summary>
    public string Key { get; }

    public bool IsLogarithm { get; }

    public bool IsNatural { get; }

    /// <summary>Whether the column is the error of another.</summary>
    public bool IsError => Error().IsMatch(Key);

    /// <summary>In lower case, with Greek letters, superscripts and TeX spelt out: "Δ²" gives "delta^2".</summary>
    public static string Spell(string text) => string.Concat(text.ToLowerInvariant().Replace("**", "^").Select(letter => letter switch
    {
        'δ' or '∆' => "delta",
        'π' => "pi",
        'ρ' => "rho",
        'σ' => "sigma",
        'ξ' => "xi",
        'ℓ' => "ell",
        '\u0304' => "bar",
        '¹' => "^1",
        '²' => "^2",
        '³' => "^3",
        '⁻' => "^-",
        '−' => "-",
        '$' or '\\' or '{' or '}' => "",
        _ => $"{letter}",
    })).Replace("^-^", "^-");

    public override string ToString() => $"'{Excerpt.Of(Text)}'";

    [GeneratedRegex(@"(?<=.)\([0-9]+\)$|^(\([0-9]+\)|\[[0-9]+\]|[0-9]+[:)])\s*(?=.)")]
    private static partial Regex Numbering();

    [GeneratedRegex(@"^(?:(?<natural>ln|log_?e(?![a-z]))|log_?10|log|lg)[\s_(\[]*")]
    private static partial Regex Logarithm();

    [GeneratedRegex("(?<=.)(h[0-9]?|inv|per)?[kmg]pc.*$")]
    private static partial Regex LengthUnit();

    [GeneratedRegex("^(err|sig|std|var|unc|cov)|(err|errors?|sigma|std|stddev|var|variance)$")]
    private static partial Regex Error();
}
