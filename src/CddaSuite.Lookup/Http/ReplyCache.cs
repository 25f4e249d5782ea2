using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Lookup;

/// <summary>Replies on disk, a file each: the body, then its CRC-32. A cache that fails is a cache that is empty.</summary>
internal sealed class ReplyCache(string root, TimeProvider time)
{
    internal const long MaxBytes = 256L << 20;
    private const int CrcBytes = 4;

    // Another layout gets another folder, so no version can misread another's files.
    private readonly string _folder = Path.Combine(root, "v1");

    public (byte[] Body, TimeSpan Age)? Find(Uri url, int maxBytes)
    {
        try
        {
            var file = new FileInfo(PathOf(url));
            if (!file.Exists || InputFile.ReadFound(file.FullName, (long)maxBytes + CrcBytes) is not { } stored)
            {
                return null;
            }

            byte[] body = stored[..Math.Max(0, stored.Length - CrcBytes)];
            return stored.AsSpan().EndsWith(Crc32.Hash(body))
                ? (body, (time.GetUtcNow() - file.LastWriteTimeUtc).Duration())
                : null;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            return null;
        }
    }

    public void Store(Uri url, byte[] body)
    {
        try
        {
            PendingFile.WriteAllBytes(PathOf(url), [.. body, .. Crc32.Hash(body)], overwrite: true);
            File.SetLastWriteTimeUtc(PathOf(url), time.GetUtcNow().UtcDateTime);
            long kept = 0;
            foreach (FileInfo file in new DirectoryInfo(_folder).GetFiles().OrderByDescending(file => file.LastWriteTimeUtc))
            {
                if ((kept += file.Length) > MaxBytes)
                {
                    file.Delete();
                }
            }
        }
        catch (Exception error) when (error is CddaException || FileErrors.IsFileError(error))
        {
            // The reply is in hand; only the next run is slower.
        }
    }

    private string PathOf(Uri url) =>
        Path.Combine(_folder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(url.AbsoluteUri)), 0, 16));
}
