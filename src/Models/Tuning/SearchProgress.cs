using System.Text;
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
    private const int NoFit = -1;

    private readonly ICheckpoints? _store;
    private readonly int _folds;
    private readonly double?[][] _scores;
    private readonly int _savedFit = NoFit;

    public SearchProgress(ICheckpoints? store, int candidates, int folds)
    {
        _store = store;
        _folds = folds;
        _scores = [.. Enumerable.Range(0, candidates).Select(_ => new double?[folds])];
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

    public IEnumerable<double> ScoresOf(int candidate) => _scores[candidate].OfType<double>();

    public bool IsScored(int candidate, int fold) => _scores[candidate][fold] is not null;

    /// <summary>Takes the score of equal candidates, and saves if that is due.</summary>
    public void Score(int[] candidates, int fold, double score)
    {
        foreach (var candidate in candidates)
        {
            _scores[candidate][fold] = score;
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

        writer.Write(Mark);
        writer.Write(_scores.Length);
        writer.Write(_folds);
        foreach (var (scores, failure) in _scores.Zip(Failures))
        {
            writer.Write(failure is not null);
            writer.Write(failure?.Message ?? "");
            foreach (var score in scores)
            {
                writer.Write(score is not null);
                writer.Write(score ?? 0);
            }
        }

        writer.Write(fit);
    }

    /// <summary>Reads up to the state of a fit, and says which fit that is.</summary>
    private int Read(Stream stream, bool keep)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        if (reader.ReadInt32() is not Mark and var winner)
        {
            KnownWinner = winner;
            return FitOf(winner, _folds);
        }

        if (reader.ReadInt32() != _scores.Length || reader.ReadInt32() != _folds)
        {
            throw new InvalidDataException("The checkpoint belongs to another search.");
        }

        for (var candidate = 0; candidate < _scores.Length; candidate++)
        {
            var hasFailed = reader.ReadBoolean();
            var cause = reader.ReadString();
            var scores = Enumerable.Range(0, _folds).Select(_ => ReadScore(reader)).ToArray();
            if (keep)
            {
                Failures[candidate] = hasFailed ? new InputException(cause) : null;
                _scores[candidate] = scores;
            }
        }

        return reader.ReadInt32();
    }

    private static double? ReadScore(BinaryReader reader)
    {
        var isKnown = reader.ReadBoolean();
        var score = reader.ReadDouble();
        return isKnown ? score : null;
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
