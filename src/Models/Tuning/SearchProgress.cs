using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>
/// What a search has found so far, and its checkpoints. Each holds every score and failure, and then perhaps the state
/// of the fit that was under way: a candidate's on one fold, or the winner's on all of the training set.
/// </summary>
internal sealed class SearchProgress
{
    /// <summary>Stands where earlier releases, which saved only the last fit, wrote the winner's index.</summary>
    private const int Mark = -1;

    /// <summary>The same, where each fold has its predictions and no score.</summary>
    private const int PooledMark = -2;
    private const int NoFit = -1;

    private static readonly JsonSerializerOptions AnyNumber =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly ICheckpoints? _store;
    private readonly int _folds;
    private readonly bool _pools;
    private readonly FoldResult?[][] _results;
    private readonly int _savedFit = NoFit;

    public SearchProgress(ICheckpoints? store, int candidates, int folds, bool pools)
    {
        _store = store;
        _folds = folds;
        _pools = pools;
        _results = [.. Enumerable.Range(0, candidates).Select(_ => new FoldResult?[folds])];
        Failures = new Exception?[candidates];
        using var saved = store?.OpenLatest();
        if (saved is not null)
        {
            _savedFit = Read(saved, keep: true);
        }
    }

    public Exception?[] Failures { get; }

    /// <summary>The winner, if a checkpoint of an earlier release names it. There are then no scores.</summary>
    public int? KnownWinner { get; private set; }

    public IReadOnlyList<FoldResult> ResultsOf(int candidate) => [.. _results[candidate].OfType<FoldResult>()];

    public bool IsScored(int candidate, int fold) => _results[candidate][fold] is not null;

    /// <summary>Takes the score of equal candidates, and saves if that is due.</summary>
    public void Score(int[] candidates, int fold, FoldResult result)
    {
        foreach (var candidate in candidates)
        {
            _results[candidate][fold] = result;
        }

        if (_store is { IsDue: true })
        {
            _store.Save(stream => Write(stream, NoFit));
        }
    }

    public ICheckpoints? ForFold(int candidate, int fold) =>
        _store is null ? null : new OneFit(this, FitOf(candidate, fold));

    public ICheckpoints? ForWinner(int candidate) => ForFold(candidate, _folds);

    private int FitOf(int candidate, int fold) => (candidate * (_folds + 1)) + fold;

    private void Write(Stream stream, int fit)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        if (KnownWinner is { } winner)
        {
            writer.Write(winner);
            return;
        }

        writer.Write(_pools ? PooledMark : Mark);
        writer.Write(_results.Length);
        writer.Write(_folds);
        foreach (var (results, failure) in _results.Zip(Failures))
        {
            writer.Write(failure is not null);
            writer.Write(failure?.Message ?? "");
            foreach (var result in results)
            {
                writer.Write(result is not null);
                writer.Write(result?.Score ?? 0);
                if (_pools)
                {
                    writer.Write(JsonSerializer.Serialize(result?.Predictions, AnyNumber));
                }
            }
        }

        writer.Write(fit);
    }

    /// <summary>Reads up to the state of a fit, and says which fit that is.</summary>
    private int Read(Stream stream, bool keep)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var mark = reader.ReadInt32();
        if (_pools && mark != PooledMark)
        {
            // An earlier release scored these folds one by one, so the search starts afresh.
            return NoFit;
        }

        if (mark >= 0)
        {
            KnownWinner = mark;
            return FitOf(mark, _folds);
        }

        if (reader.ReadInt32() != _results.Length || reader.ReadInt32() != _folds)
        {
            throw new InvalidDataException("The checkpoint belongs to another search.");
        }

        for (var candidate = 0; candidate < _results.Length; candidate++)
        {
            var hasFailed = reader.ReadBoolean();
            var cause = reader.ReadString();
            var results = Enumerable.Range(0, _folds).Select(_ => ReadResult(reader)).ToArray();
            if (keep)
            {
                Failures[candidate] = hasFailed ? new InputException(cause) : null;
                _results[candidate] = results;
            }
        }

        return reader.ReadInt32();
    }

    private FoldResult? ReadResult(BinaryReader reader)
    {
        var isKnown = reader.ReadBoolean();
        var score = reader.ReadDouble();
        var predictions = _pools ? JsonSerializer.Deserialize<Predictions>(reader.ReadString(), AnyNumber) : null;
        return isKnown ? new(score, predictions) : null;
    }

    /// <summary>The checkpoints of one fit, each with the search's progress in front.</summary>
    private sealed class OneFit(SearchProgress search, int fit) : ICheckpoints
    {
        public bool IsDue => search._store!.IsDue;

        public Stream? OpenLatest()
        {
            if (fit != search._savedFit || search._store!.OpenLatest() is not { } stream)
            {
                return null;
            }

            // A store may give what this attempt has saved since.
            if (search.Read(stream, keep: false) == fit)
            {
                return stream;
            }

            stream.Dispose();
            return null;
        }

        public void Save(Action<Stream> write) => search._store!.Save(stream =>
        {
            search.Write(stream, fit);
            write(stream);
        });
    }
}
