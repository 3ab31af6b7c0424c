namespace SpdBench.Silo.Scheduling;

/// <summary>
/// The slots that wait for work, the longest waiting first. One that has been found none is not looked at again until
/// something changes, so a new request costs the same however many wait.
/// </summary>
internal sealed class WaitingSlots
{
    private readonly List<SlotRequest> _declined = [];
    private List<SlotRequest> _unseen = [];
    private List<SlotRequest> _taken = [];
    private bool _hasChanged;

    public int Count =>
        _declined.Count + _unseen.Count + _taken.Count(request => !request.Answer.Task.IsCompleted);

    public void Add(SlotRequest request) => _unseen.Add(request);

    /// <summary>Notes that there may now be work for those that were declined.</summary>
    public void Reconsider() => _hasChanged = true;

    /// <summary>Takes out the requests to look at, until <see cref="PutBack"/>.</summary>
    public IReadOnlyList<SlotRequest> Take()
    {
        _taken = _unseen;
        _unseen = [];
        if (_hasChanged)
        {
            _taken.InsertRange(0, _declined);
            _declined.Clear();
            _hasChanged = false;
        }

        return _taken;
    }

    public void PutBack()
    {
        _declined.AddRange(_taken.Where(request => !request.Answer.Task.IsCompleted));
        _taken = [];
    }

    /// <summary>Answers some with no work, but for those that the round under way may be about to serve.</summary>
    public void Dismiss(Predicate<SlotRequest> which)
    {
        bool Dismissed(SlotRequest request) => which(request) && request.Answer.TrySetResult([]);
        _declined.RemoveAll(Dismissed);
        _unseen.RemoveAll(Dismissed);
    }

    /// <summary>For slots that will not hear an answer. What the round grants them has to be handed back.</summary>
    public void DismissFromRound(Predicate<SlotRequest> which) =>
        _taken.FindAll(which).ForEach(request => request.Answer.TrySetResult([]));
}
