namespace CovFlow.Campaigns;

/// <summary>The message for a key that no setting has, with the key that was probably meant.</summary>
internal static class UnknownKey
{
    public static string Describe(Type rootType, string section, string name, bool isSection)
    {
        string key = Excerpt.Of(SettingProperty.KeyOf(section, name));
        string unknown = isSection ? $"unknown section [{key}]." : $"unknown key {key}.";
        Candidate[] known = [.. KeysOf(rootType, "", section)];
        Candidate[] meant = Closest(known, section, name, isSection);
        if (meant.Length == 0)
        {
            string choices = string.Join(", ", known.Where(other => other.Section == section).Select(other => other.Property.Name));
            return $"{unknown} {(section.Length == 0 ? "The top level" : $"[{section}]")} takes: {choices}.";
        }

        string placement = section.Length > 0 && meant is [{ Section: "", Property: { IsSection: false, IsListOfSections: false } }]
            ? " It belongs above the first section."
            : "";
        return $"{unknown} Did you mean {string.Join(" or ", meant.Select(other => other.Display))}?{placement}";
    }

    private static Candidate[] Closest(Candidate[] known, string section, string name, bool isSection)
    {
        string typed = Simplify(Excerpt.Of(name));
        int tolerance = typed.Length / 3;
        var near = known
            .Where(other => other.Property.IsSection || other.Property.IsListOfSections || !isSection)
            .Select(other => (Key: other, Edits: EditDistance(typed, Simplify(other.Property.Name))))
            .Where(match => match.Edits <= tolerance)
            .GroupBy(match => (match.Edits, IsElsewhere: match.Key.Section != section), match => match.Key)
            .MinBy(group => group.Key);
        return [.. near ?? Enumerable.Empty<Candidate>()];
    }

    /// <param name="typedIn">The section of the unknown key. Of a list of tables, only that one is offered.</param>
    private static IEnumerable<Candidate> KeysOf(Type type, string section, string typedIn)
    {
        foreach (SettingProperty property in SettingProperty.Of(type))
        {
            yield return new(section, property);
            string key = SettingProperty.KeyOf(section, property.Name);
            IEnumerable<Candidate> inner = property switch
            {
                { IsSection: true } => KeysOf(property.Type, key, typedIn),
                { IsListOfSections: true } when typedIn.StartsWith(key + ".", StringComparison.Ordinal) =>
                    KeysOf(property.ElementType!, typedIn, typedIn),
                _ => [],
            };
            foreach (Candidate candidate in inner)
                yield return candidate;
        }
    }

    /// <summary>Removes the differences of case, of separators, and between British and US spelling.</summary>
    private static string Simplify(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant().Replace("logue", "log").Replace("iz", "is");

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (the optimal string alignment distance).</summary>
    private static int EditDistance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }

    private sealed record Candidate(string Section, SettingProperty Property)
    {
        public string Display => Property.IsListOfSections ? $"[[{Key}]]" : Property.IsSection ? $"[{Key}]" : Key;

        private string Key => SettingProperty.KeyOf(Section, Property.Name);
    }
}
