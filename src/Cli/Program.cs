using SpdBench.Cli;
using SpdBench.Worker.Running;

return args is [ThisProgram.SlotArgument] ? SlotHost.Run() : await CommandTree.RunAsync(args);
