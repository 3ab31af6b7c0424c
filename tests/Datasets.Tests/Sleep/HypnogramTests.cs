using CsCheck;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Sleep;

public sealed class HypnogramTests
{
    private static readonly SleepOptions Usual = new();

    [Fact]
    public void Rounded_onsets_lie_on_the_first_epochs_grid_and_unscored_epochs_are_cut_out()
    {
        Annotation[] notes = [new(10.503, 30, "Sleep stage W"), new(40.51, 29.99, "sleep  stage 2"), new(50, 1, "Spindle"), new(70.5, 30, "Sleep stage ?"), new(100.49, 60, "Sleep stage 4")];
        var (epochs, outside) = Hypnogram.Epochs(notes, Usual, 256, 256 * 140);
        Assert.Equal([new(2688, "Awake"), new(2688 + 7680, "N2"), new(2688 + (3 * 7680), "N3")], epochs);
        Assert.Equal(1, outside);
    }

    [Fact]
    public void Wake_is_trimmed_at_both_ends_only()
    {
        Annotation[] notes = [new(0, 300, "Sleep stage W"), new(300, 30, "Sleep stage 1"), new(330, 150, "Sleep stage W"), new(480, 30, "Sleep stage R"), new(510, 300, "Sleep stage W")];
        var (epochs, outside) = Hypnogram.Epochs(notes, new SleepOptions { WakeMinutes = 1 }, 100, 81_000);
        Assert.Equal(("AANAAAAARAA", 24_000, 0), (string.Concat(epochs.Select(epoch => epoch.Stage[0])), epochs[0].Start, outside));
    }

    [Theory]
    [InlineData(20, 20, "sleep.epoch_seconds")]
    [InlineData(30, 0, "two stages overlap")]
    public void Other_epoch_lengths_and_two_scorers_are_named(double duration, double secondOnset, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(
        () => Hypnogram.Epochs([new(0, duration, "Sleep stage W"), new(secondOnset, duration, "Sleep stage 1")], Usual, 100, 10_000)).Message);

    [Fact]
    public void Whatever_annotations_claim_epochs_lie_in_order_within_the_signals()
    {
        var times = Gen.OneOf(Gen.Int[-5, 20].Select(epoch => 30.0 * epoch), Gen.Double[-100, 700], Gen.Int[-30, 30].Select(power => Math.CopySign(Math.Pow(10, Math.Abs(power)), power)));
        Assert.All(Gen.Select(times, times, (onset, duration) => new Annotation(onset, duration, "Sleep stage 2")).Array[1, 3].Cases(2000), notes =>
        {
            try
            {
                int[] starts = [.. Hypnogram.Epochs(notes, Usual, 100, 50_000).Epochs.Select(epoch => epoch.Start)];
                Assert.All(starts, start => Assert.InRange(start, 0, 47_000));
                Assert.Equal(starts.Distinct().Order(), starts);
            }
            catch (InputException error)
            {
                Assert.Matches("sleep.epoch_seconds|the limit is", error.Message);
            }
        });
    }

    [Theory]
    [InlineData("SC4001E0-PSG.edf", "SC4001EC-Hypnogram.edf", "SC4002EC-Hypnogram.edf")]
    [InlineData("01-03-0001 PSG.edf", "01-03-0001 Base.edf", "01-03-0002 Base.edf")]
    [InlineData("n1.edf", "N1-stages.edf", "n10-stages.edf")]
    [InlineData("a/night.edf", "a/night-stages.edf", "b/night-stages.edf")]
    public void A_recording_finds_its_own_hypnogram(string recording, string own, string other) =>
        Assert.Equal(own, new HypnogramFiles([File(other), File(own)]).Of(File(recording)).Path);

    [Theory]
    [InlineData("SC4002EC-Hypnogram.edf")]
    [InlineData("SC4002EC-Hypnogram.edf", "SC4011EH-Hypnogram.edf")]
    public void A_recording_without_a_hypnogram_does_not_take_a_neighbours(params string[] hypnograms) => Assert.Contains(
        "none of sleep.hypnograms", Assert.Throws<InputException>(() => new HypnogramFiles([.. hypnograms.Select(File)]).Of(File("SC4001E0-PSG.edf"))).Message);

    private static DataFile File(string path) => new(path, []);
}
