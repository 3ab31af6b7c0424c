using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SpdBench.Inputs;

namespace SpdBench.Contracts;

/// <summary>
/// Makes a cluster's certificates. The authority's key is not kept, so nobody can add to the set; to change it, make a
/// new one.
/// </summary>
public static class CertificateAuthority
{
    public static void WriteNewSet(string folder, TimeSpan validity)
    {
        var authorityFile = Path.Combine(folder, ClusterCertificates.AuthorityFile);
        if (File.Exists(authorityFile))
        {
            throw new InputException(
                "this folder has certificates already, which running workers may depend on. Choose another.", new Place(folder));
        }

        // A day early, for machines whose clocks lag.
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        var until = DateTimeOffset.UtcNow + validity;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=SpdBench cluster", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var authority = request.CreateSelfSigned(from, until);

        Directory.CreateDirectory(folder);
        Issue(
            authority,
            Path.Combine(folder, ClusterCertificates.ServerName),
            [ClusterCertificates.ServerUsage, ClusterCertificates.ClientUsage]);
        Issue(authority, Path.Combine(folder, ClusterCertificates.WorkerName), [ClusterCertificates.ClientUsage]);
        File.WriteAllText(authorityFile, authority.ExportCertificatePem());
    }

    private static void Issue(X509Certificate2 authority, string path, OidCollection usages)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=SpdBench {Path.GetFileName(path)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(usages, critical: true));
        using var certificate = request.Create(
            authority, authority.NotBefore, authority.NotAfter, [1, .. RandomNumberGenerator.GetBytes(15)]);
        File.WriteAllText(path + ".crt", certificate.ExportCertificatePem());

        var secret = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            secret.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var writer = new StreamWriter(path + ".key", secret);
        writer.Write(key.ExportPkcs8PrivateKeyPem());
    }
}
