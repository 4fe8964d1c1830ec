namespace CovFlow.Inputs;

/// <summary>What a user says about a catalogue, which comes before what its header says.</summary>
internal sealed record CatalogueOptions
{
    /// <summary>Entries such as "x=Xc", "vz=7", "weight=A*B" or "weight=none". See <see cref="ColumnChoice"/>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The name or number of a FITS extension, or the path of an HDF5 group or dataset.</summary>
    public string? Table { get; init; }

    /// <summary>The unit of the positions, such as "kpc/h" or "deg".</summary>
    public string? Unit { get; init; }

    /// <summary>h, for positions in Mpc or kpc where the header gives none.</summary>
    public double? Hubble { get; init; }

    public bool Chooses(string role) => ChoiceOf(role) is not null;

    public void RequireRoles(params string[] roles)
    {
        if (Columns.FirstOrDefault(entry => !entry.Contains('=') || !roles.Contains(RoleOf(entry))) is { } wrong)
            throw new InputException(
                $"The column '{Excerpt.Of(wrong)}' must be ROLE=COLUMN, with a role among {string.Join(", ", roles)}.");
    }

    /// <summary>The columns whose product was chosen for a role: empty for "none", and null if the user said nothing.</summary>
    public int[]? Factors(string role, ColumnFile file) => ChoiceOf(role) switch
    {
        null => null,
        var choice when choice.Equals("none", StringComparison.OrdinalIgnoreCase) => [],
        var choice => [.. choice.Split('*').Select(factor => ColumnChoice.Find(factor, file.Columns, file.Path))],
    };

    /// <summary>The column that was chosen for a role, or else the usual one.</summary>
    public int? Pick(string role, ColumnFile file, Func<int?> usual) => Factors(role, file) switch
    {
        null => usual(),
        [] => null,
        [var only] => only,
        _ => throw new InputException($"{role} must be one column. Only a weight can be a product."),
    };

    private static string RoleOf(string entry) => entry.Split('=')[0].Trim().ToLowerInvariant();

    private string? ChoiceOf(string role) => Columns.LastOrDefault(entry => RoleOf(entry) == role)?.Split('=', 2)[^1].Trim();
}
