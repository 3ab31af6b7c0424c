using System.Text;

namespace SpdBench.Models.External;

/// <summary>Passes a program's first lines to the log as they come, and its last lines at the end, in bounded memory.</summary>
internal sealed class ProgramOutput(Action<string> log)
{
    public const int KeptLines = 200;
    public const int MaxLineLength = 500;

    private readonly Lock _gate = new();
    private readonly Queue<string> _tail = [];
    private long _lines;
    private string? _last;
    private bool _finished;

    /// <summary>Gives each line that is not empty, cut to a length.</summary>
    public static async Task ReadLinesAsync(StreamReader reader, Action<string> take)
    {
        var buffer = new char[4096];
        var line = new StringBuilder();
        void EndLine()
        {
            if (line.ToString().TrimEnd() is { Length: > 0 } text)
            {
                take(text);
            }

            line.Clear();
        }

        for (int count; (count = await reader.ReadAsync(buffer).ConfigureAwait(false)) > 0;)
        {
            foreach (var character in buffer.AsSpan(0, count))
            {
                if (character is '\n' or '\r')
                {
                    EndLine();
                }
                else if (line.Length < MaxLineLength)
                {
                    line.Append(char.IsControl(character) ? ' ' : character);
                }
            }
        }

        EndLine();
    }

    /// <summary>Logs what was held back, and gives the last line, where a failing program says why.</summary>
    public string? Finish()
    {
        lock (_gate)
        {
            _finished = true;
            if (_lines > 2 * KeptLines)
            {
                log($"… {_lines - (2 * KeptLines):N0} lines left out …");
            }

            foreach (var line in _tail)
            {
                log(line);
            }

            return _last;
        }
    }

    public void Add(string line)
    {
        lock (_gate)
        {
            if (_finished)
            {
                return;
            }

            _last = line;
            if (++_lines <= KeptLines)
            {
                log(line);
                return;
            }

            _tail.Enqueue(line);
            if (_tail.Count > KeptLines)
            {
                _tail.Dequeue();
            }
        }
    }
}
