using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker.Running;

/// <summary>The main loop of a slot's process: takes orders on standard input, and answers on standard output.</summary>
public static class SlotHost
{
    /// <summary>A run's large arrays would otherwise pile up from run to run until the collector saw a need.</summary>
    private const long CollectedPastBytes = 128 << 20;

    public static int Run()
    {
        using var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16) { AutoFlush = true };
        Console.SetOut(Console.Error);
        VolunteerForOutOfMemoryKill();

        // Ctrl-C reaches the whole process group; the worker decides what its slots do about it.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);

        using var sessions = new BlockingCollection<RunSession>();
        using var executor = new RunExecutor();
        void Tell(SlotNews news) => output.WriteLine(SlotWire.Write(news));
        new Thread(() => Listen(sessions, Tell, executor.WarmUp)) { IsBackground = true }.Start();
        foreach (var session in sessions.GetConsumingEnumerable())
        {
            session.Finish(executor.Execute(session));
            if (GC.GetTotalMemory(forceFullCollection: false) > CollectedPastBytes)
            {
                GC.Collect();
            }
        }

        return 0;
    }

    private static void Listen(BlockingCollection<RunSession> sessions, Action<SlotNews> tell, Action<string> warmUp)
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        RunSession? current = null;
        while (input.ReadLine() is { } line)
        {
            var order = SlotWire.Read<SlotOrder>(line)!;
            if (order.WarmUp is { } programs)
            {
                warmUp(programs);
            }

            if (order.Task is { } task)
            {
                sessions.Add(current = new RunSession(task, tell));
            }

            if (order.SendingSeconds is { } seconds)
            {
                current?.Pace.SendingSeconds = seconds;
            }

            current?.Interrupt(order.Interruption);
        }

        // The worker is gone. Cancelling first ends an external program, if one is running.
        sessions.CompleteAdding();
        current?.Interrupt(Interruption.Cancel);
        Thread.Sleep(TimeSpan.FromSeconds(1));
        Environment.Exit(0);
    }

    /// <summary>When memory runs out, Linux should end a run and not the worker or server above it.</summary>
    private static void VolunteerForOutOfMemoryKill()
    {
        if (OperatingSystem.IsLinux())
        {
            BestEffort.Try(() => File.WriteAllText("/proc/self/oom_score_adj", "500"));
        }
    }
}
