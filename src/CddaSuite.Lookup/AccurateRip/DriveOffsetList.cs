using System.Buffers.Binary;
using System.Text;

namespace CddaSuite.Lookup;

/// <summary>A drive in AccurateRip's list.</summary>
/// <param name="Name">Vendor, " - ", model.</param>
/// <param name="Offset">The read offset correction, in samples.</param>
internal sealed record ListedDrive(string Name, int Offset);

/// <summary>DriveOffsets.bin: records of a signed 16-bit offset, a NUL-padded name, and bytes that no reader uses.</summary>
internal sealed record DriveOffsetList(IReadOnlyList<ListedDrive> Drives)
{
    /// <summary>Ten sectors: some three times the largest offset of any drive.</summary>
    internal const int MaxOffset = 5880;

    private const int RecordBytes = 69;
    private const int NameBytes = 33;

    /// <exception cref="FormatException">The file is not made of whole records.</exception>
    public static DriveOffsetList Parse(byte[] file) => file.Length % RecordBytes != 0
        ? throw new FormatException($"the drive list is not made of {RecordBytes}-byte records")
        : new([.. file.Chunk(RecordBytes).Select(ReadRecord).Where(drive => Math.Abs(drive.Offset) < MaxOffset)]);

    /// <summary>The drive under its full name, or else listed with no vendor. Null also if the list contradicts itself.</summary>
    public ListedDrive? Find(string vendor, string model)
    {
        List<ListedDrive> found = Named($"{vendor} - {model}") is { Count: > 0 } exact ? exact : Named($"- {model}");
        return string.IsNullOrWhiteSpace(model) || found.DistinctBy(drive => drive.Offset).Count() != 1 ? null : found[0];
    }

    private static ListedDrive ReadRecord(byte[] record) => new(
        Squeeze(Encoding.Latin1.GetString(record, 2, NameBytes).Split('\0')[0]), BinaryPrimitives.ReadInt16LittleEndian(record));

    // Drives pad their names with spaces, inside too, and the list keeps some of them.
    private static string Squeeze(string name) => string.Join(' ', name.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private List<ListedDrive> Named(string name)
    {
        name = Squeeze(name);
        return [.. Drives.Where(drive => drive.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
    }
}
