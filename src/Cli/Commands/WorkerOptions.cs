using System.CommandLine;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Torch;
using SpdBench.Worker;

namespace SpdBench.Cli.Commands;

/// <summary>The options of every command that has slots.</summary>
internal sealed class WorkerOptions(int leastSlots)
{
    private const int MaxSlots = 1024;

    private readonly Option<int?> _slots = new("--slots")
    {
        Description = $"Runs at a time, one thread each{(leastSlots == 0 ? "; 0 for none" : "")} "
            + "[default: one for each core, or 1 on a GPU].",
        HelpName = "N",
    };
    private readonly Option<string> _device = new("--device")
    {
        Description = "cpu or cuda:K [default: cpu].",
        HelpName = "DEVICE",
    };
    private readonly Option<string> _memory = new("--memory")
    {
        Description = "What runs may reserve, such as 16GB [default: the machine's].",
        HelpName = "SIZE",
    };
    private readonly Option<string> _memoryLimit = new("--memory-limit")
    {
        Description = "On Linux, stop a run before all slots together take this much "
            + "[default: the container's limit, if any].",
        HelpName = "SIZE",
    };
    private readonly Option<string> _grace = new("--grace")
    {
        Description = "How long stopping may take: the time from SIGTERM to SIGKILL [default: 30s].",
        HelpName = "TIME",
    };
    private readonly Option<string> _cache = new("--cache-size")
    {
        Description = "The most to keep of fetched and derived data [default: 20GB].",
        HelpName = "SIZE",
    };
    private readonly Option<string> _checkpoints = new("--checkpoint-every")
    {
        Description = "How often long training is saved; less often if that is costly [default: 60s].",
        HelpName = "TIME",
    };
    private readonly Option<string> _programs = new("--programs")
    {
        Description = "The file that names the programs that 'external' steps may start.",
        HelpName = "FILE",
    };

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>(
            [_slots, _device, _memory, _memoryLimit, _cache, _checkpoints, _grace, _programs], command.Options.Add);
        return command;
    }

    /// <param name="device">For when none is given.</param>
    /// <param name="cluster">Tells this cluster's undelivered results from another's.</param>
    public WorkerSettings Read(ParseResult args, string device = "cpu", string cluster = "local")
    {
        var home = args.HomeOf();
        var settings = new WorkerSettings
        {
            Device = DeviceName(args.GetValue(_device) ?? device),
            CacheFolder = Path.Combine(home.Cache, "worker"),
            OutboxFolder = Path.Combine(home.Folder, "outbox", cluster),
            ProgramsFile = args.GetValue(_programs) is { } programs ? Path.GetFullPath(programs) : null,
            SlotCommand = [.. ThisProgram.Command, ThisProgram.SlotArgument],
        };
        var slots = args.GetValue(_slots) ?? (settings.Device == "cpu" ? settings.Slots : 1);
        return settings with
        {
            Slots = slots >= leastSlots && slots <= MaxSlots
                ? slots
                : throw new InputException($"--slots must be from {leastSlots} to {MaxSlots}, not {slots}."),
            MemoryBytes = Parse<ByteSize>(args, _memory)?.Bytes ?? settings.MemoryBytes,
            CacheBytes = Parse<ByteSize>(args, _cache)?.Bytes ?? settings.CacheBytes,
            MemoryLimitBytes = Parse<ByteSize>(args, _memoryLimit)?.Bytes,
            CheckpointPeriod = TimeOf(args, _checkpoints) ?? settings.CheckpointPeriod,
            Grace = TimeOf(args, _grace) ?? settings.Grace,
        };
    }

    public static TimeSpan? TimeOf(ParseResult args, Option<string> option) =>
        Parse<Duration>(args, option) is { } duration ? TimeSpan.FromSeconds(duration.Seconds) : null;

    private static T? Parse<T>(ParseResult args, Option<string> option)
        where T : class, IParameterValue<T> =>
            args.GetValue(option) is { } text ? T.Parse(new ScalarNode(text, place: new Place(option.Name))) : null;

    /// <summary><c>cpu</c> or <c>cuda:K</c>, however it was typed.</summary>
    public static string DeviceName(string typed) => TorchRuntime.CudaIndex(typed) is { } gpu ? $"cuda:{gpu}" : "cpu";
}
