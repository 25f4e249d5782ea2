using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Cli;

/// <summary>Loads a server's certificate, its chain and its key, from PEM or PKCS #12.</summary>
internal static class CertificateFiles
{
    private const int MaxBytes = 1_000_000;
    private const string PasswordVariable = "CDDA_KEY_PASSWORD";

    public static SslStreamCertificateContext Load(string path, string? keyPath)
    {
        byte[] bytes = Read(path);
        string text = Decode(bytes), key = keyPath is null ? text : Decode(Read(keyPath));
        string? password = Environment.GetEnvironmentVariable(PasswordVariable);
        try
        {
            X509Certificate2Collection chain = [];
            if (text.Contains("-----BEGIN", StringComparison.Ordinal))
            {
                chain.ImportFromPem(text);
                using X509Certificate2 loaded = key.Contains("ENCRYPTED PRIVATE KEY", StringComparison.Ordinal)
                    ? X509Certificate2.CreateFromEncryptedPem(text, key, password)
                    : X509Certificate2.CreateFromPem(text, key);

                // Windows cannot serve TLS with a key that exists only in memory, as one from PEM does.
                chain[0] = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null);
            }
            else
            {
                chain = X509CertificateLoader.LoadPkcs12Collection(bytes, password);
            }

            X509Certificate2 own = chain.FirstOrDefault(each => each.HasPrivateKey)
                ?? throw new CryptographicException("It has no key.");
            return SslStreamCertificateContext.Create(own, chain, offline: true);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or NotSupportedException)
        {
            throw new CddaException(
                ErrorCodes.InvalidData,
                $"Cannot use {path} as a certificate. {error.Message.TrimEnd('.')}. Give a PEM or PKCS #12 file, "
                + $"its key with --key if that is apart, and any password in {PasswordVariable}.",
                error);
        }
    }

    private static byte[] Read(string path) => InputFile.ReadNamed(path, MaxBytes) ?? throw new CddaException(
        ErrorCodes.InvalidData, $"{path} is over {MaxBytes} bytes, too long for a certificate or key.");

    /// <summary>Follows a byte-order mark, which Windows PowerShell writes.</summary>
    private static string Decode(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
