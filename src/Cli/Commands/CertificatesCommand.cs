using System.CommandLine;
using SpdBench.Cli.Terminal;
using SpdBench.Contracts;

namespace SpdBench.Cli.Commands;

internal static class CertificatesCommand
{
    private const int UsualDays = 1825;

    private static readonly Argument<string> Folder = new("folder") { Description = "Where to write them." };
    private static readonly Option<int?> Days = Options.Number(
        "--days", $"How long they are valid [default: {UsualDays}].", 1, 36500);

    public static Command Create() => new Command(
        "certificates", "Make the certificates for mutual TLS between servers and workers.") { Folder, Days }.Does(args =>
    {
        CertificateAuthority.WriteNewSet(args.GetRequiredValue(Folder), TimeSpan.FromDays(args.GetValue(Days) ?? UsualDays));
        Output.Line("Give servers ca.crt, server.crt and server.key, and workers ca.crt, worker.crt and worker.key; each takes --certificates FOLDER.");
    });
}
