using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using SpdBench.Inputs;

namespace SpdBench.Contracts;

/// <summary>
/// One node's side of mutual TLS. The cluster has an authority of its own, so trust rests on that alone and not on host names.
/// Only servers' certificates are valid for server authentication, which keeps a worker from posing as a server.
/// </summary>
public sealed class ClusterCertificates
{
    public const string AuthorityFile = "ca.crt";
    public const string ServerName = "server";
    public const string WorkerName = "worker";

    private const string TargetHost = "spdbench";

    private readonly X509Certificate2 _authority;

    private ClusterCertificates(X509Certificate2 authority, X509Certificate2 own)
    {
        _authority = authority;
        Own = own;
    }

    public static Oid ServerUsage { get; } = new("1.3.6.1.5.5.7.3.1");

    public static Oid ClientUsage { get; } = new("1.3.6.1.5.5.7.3.2");

    public X509Certificate2 Own { get; }

    /// <summary>Reads <c>ca.crt</c>, <c>NAME.crt</c> and <c>NAME.key</c>.</summary>
    public static ClusterCertificates Load(string folder, string name)
    {
        try
        {
            using var pem = X509Certificate2.CreateFromPemFile(
                Path.Combine(folder, name + ".crt"), Path.Combine(folder, name + ".key"));

            // Windows cannot use a key for TLS until it has been through PKCS #12.
            var certificates = new ClusterCertificates(
                X509CertificateLoader.LoadCertificateFromFile(Path.Combine(folder, AuthorityFile)),
                X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null));
            return certificates.Trusts(certificates.Own, name == ServerName ? ServerUsage : ClientUsage)
                ? certificates
                : throw new InputException(
                    $"{name}.crt has expired, or is not a {name} certificate signed by {AuthorityFile}.", new Place(folder));
        }
        catch (Exception error) when (error is IOException or CryptographicException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"cannot read {AuthorityFile}, {name}.crt and {name}.key ({error.Message}) Make them with 'spdbench certificates'.",
                new Place(folder),
                error);
        }
    }

    public bool Trusts(X509Certificate2? certificate, Oid usage)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(_authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.ApplicationPolicy.Add(usage);
        return certificate is not null && chain.Build(certificate);
    }

    /// <summary>Presents this node's certificate, and demands one of the cluster's from the other end.</summary>
    /// <param name="peerUsage">What that certificate must be valid for.</param>
    public void Configure(TlsOptions tls, Oid peerUsage)
    {
        tls.LocalCertificate = Own;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate, peerUsage);
        tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = TargetHost;
    }

    /// <summary>The same for a worker's connection that carries files.</summary>
    public SslClientAuthenticationOptions AsWorker() => new()
    {
        TargetHost = TargetHost,
        LocalCertificateSelectionCallback = (_, _, _, _, _) => Own,
        RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            Trusts(certificate as X509Certificate2, ServerUsage),
    };
}
