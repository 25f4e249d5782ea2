using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CddaSuite.Rtsp.Tests;

internal static class TestCertificate
{
    public static SslStreamCertificateContext Create()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 made = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));

        // Windows cannot serve TLS with a key that exists only in memory.
        return SslStreamCertificateContext.Create(
            X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pfx), null), null, offline: true);
    }
}
