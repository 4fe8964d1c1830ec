namespace CovFlow.Campaigns.Inputs;

/// <summary>The lines of a text file, with no allocation for each. LF, CRLF and CR all end a line.</summary>
internal sealed class LineReader(string path) : IDisposable
{
    /// <summary>Room for a table written as rows of a million values.</summary>
    public const int MaxLineLength = 1 << 25;

    private readonly TextReader _reader = TextDecoder.Open(path);
    private char[] _buffer = new char[1 << 16];
    private int _start;
    private int _end;
    private bool _followsCarriageReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Gives the next line, which is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        if (_followsCarriageReturn && (_start < _end || Refill()) && _buffer[_start] == '\n')
            _start++;

        int length;
        do
            length = _buffer.AsSpan(_start.._end).IndexOfAny('\r', '\n');
        while (length < 0 && Refill());

        bool isTerminated = length >= 0;
        line = _buffer.AsSpan(_start, isTerminated ? length : _end - _start);
        _followsCarriageReturn = isTerminated && _buffer[_start + length] == '\r';
        _start += line.Length + (isTerminated ? 1 : 0);
        if (!isTerminated && line.IsEmpty)
            return false;
        Number++;
        return true;
    }

    public void Dispose() => _reader.Dispose();

    private bool Refill()
    {
        int pending = _end - _start;
        if (pending >= MaxLineLength)
            throw new InputException(
                $"{path}:{Number + 1}: the line is too long (up to {MaxLineLength} characters). Write one row a line.");
        char[] target = pending == _buffer.Length ? new char[2 * pending] : _buffer;
        Array.Copy(_buffer, _start, target, 0, pending);
        (_buffer, _start) = (target, 0);
        _end = pending + _reader.ReadBlock(target.AsSpan(pending));
        return _end > pending;
    }
}
