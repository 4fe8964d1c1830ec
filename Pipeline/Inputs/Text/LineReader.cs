namespace CovFlow.Inputs;

/// <summary>The lines of a text file, with no allocation for each. LF, CRLF and CR all end a line.</summary>
/// <param name="rewrite">Applied to each line, for a format with a spelling of its own.</param>
internal sealed class LineReader(string path, Func<string, string>? rewrite = null) : IDisposable
{
    /// <summary>Room for a table written as rows of a million values.</summary>
    private const int MaxLineLength = 1 << 25;

    private readonly TextReader reader = TextDecoder.Open(path);
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private bool followsCarriageReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Gives the next line, which is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        if (followsCarriageReturn && (start < end || Refill()) && buffer[start] == '\n')
            start++;

        int length;
        do
            length = buffer.AsSpan(start..end).IndexOfAny('\r', '\n');
        while (length < 0 && Refill());

        bool isTerminated = length >= 0;
        line = buffer.AsSpan(start, isTerminated ? length : end - start);
        followsCarriageReturn = isTerminated && buffer[start + length] == '\r';
        start += line.Length + (isTerminated ? 1 : 0);
        if (!isTerminated && line.IsEmpty)
            return false;
        Number++;
        if (rewrite is not null)
            line = rewrite(line.ToString());
        return true;
    }

    public void Dispose() => reader.Dispose();

    private bool Refill()
    {
        int pending = end - start;
        if (pending >= MaxLineLength)
            throw new InputException(
                $"{path}:{Number + 1}: the line is too long (up to {MaxLineLength} characters). Write one row a line.");
        char[] target = pending == buffer.Length ? new char[2 * pending] : buffer;
        Array.Copy(buffer, start, target, 0, pending);
        (buffer, start) = (target, 0);
        end = pending + reader.ReadBlock(target.AsSpan(pending));
        return end > pending;
    }
}
