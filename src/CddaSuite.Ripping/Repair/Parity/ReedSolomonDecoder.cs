using System.Runtime.CompilerServices;
using CddaSuite.Lookup;
using static CddaSuite.Ripping.GaloisField;

namespace CddaSuite.Ripping;

/// <summary>A word of a column, and the bits in which it is wrong.</summary>
internal readonly record struct WordError(int Row, ushort Bits);

/// <summary>
/// Finds the wrong words of a column from the difference between its syndromes and the true ones. An error e in row r
/// adds e·X^i to syndrome i, with X = a^(rows - 1 - r). A wrong word costs two syndromes, or one if its row is given.
/// </summary>
internal sealed class ReedSolomonDecoder(int rows)
{
    private const int MaxTerms = CtdbEntry.MaxSyndromes + 1;
    private const int RememberedRows = 64;

    private readonly WordError[] _errors = new WordError[MaxTerms];
    private readonly List<int> _found = [];
    private readonly List<int> _recentRows = [];

    /// <param name="difference">Our syndromes XOR the true ones.</param>
    /// <param name="erasures">Distinct rows that are likely to be wrong; no more than there are syndromes.</param>
    /// <param name="maxErrors">The most wrong words to accept in other rows.</param>
    /// <param name="errors">The words to change; valid until the next call.</param>
    public bool TryDecode(
        ReadOnlySpan<ushort> difference, ReadOnlySpan<int> erasures, int maxErrors, out ReadOnlySpan<WordError> errors)
    {
        errors = [];
        if (!difference.ContainsAnyExcept(default(ushort)))
        {
            return maxErrors >= 0;
        }

        Span<ushort> locator = stackalloc ushort[MaxTerms];
        int degree = FindLocator(difference, erasures, locator);
        locator = locator[..(degree + 1)];
        if (degree - erasures.Length > Math.Min(maxErrors, (difference.Length - erasures.Length) / 2)
            || !FindRows(locator, erasures))
        {
            return false;
        }

        // Forney: e = X·W(1/X) / P'(1/X), where W is the syndromes times the locator P, cut to P's degree.
        Span<ushort> evaluator = stackalloc ushort[degree];
        Span<ushort> derivative = stackalloc ushort[degree];
        for (int term = 0; term < degree; term++)
        {
            evaluator[term] = Convolve(locator, difference, term);
            derivative[term] = term % 2 == 0 ? locator[term + 1] : default;
        }

        int count = 0;
        foreach (int row in _found)
        {
            ushort root = Root(row);
            ushort bits = Divide(Evaluate(evaluator, root), Multiply(root, Evaluate(derivative, root)));
            if (bits != 0)
            {
                _errors[count++] = new(row, bits);
            }
        }

        errors = _errors.AsSpan(0, count);
        return true;
    }

    private static ushort Convolve(ReadOnlySpan<ushort> locator, ReadOnlySpan<ushort> syndromes, int term)
    {
        ushort sum = 0;
        for (int index = Math.Min(term, locator.Length - 1); index >= 0; index--)
        {
            sum ^= Multiply(locator[index], syndromes[term - index]);
        }

        return sum;
    }

    /// <summary>
    /// Berlekamp-Massey, started from the erasures' own locator. Returns the number of words that it points to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindLocator(ReadOnlySpan<ushort> syndromes, ReadOnlySpan<int> erasures, Span<ushort> locator)
    {
        locator[0] = 1;
        foreach (int row in erasures)
        {
            for (int term = erasures.Length; term > 0; term--)
            {
                locator[term] ^= Divide(locator[term - 1], Root(row));
            }
        }

        Span<ushort> correction = stackalloc ushort[MaxTerms];
        locator.CopyTo(correction);
        int length = erasures.Length;
        for (int step = erasures.Length; step < syndromes.Length; step++)
        {
            correction[..^1].CopyTo(correction[1..]);
            correction[0] = 0;
            ushort discrepancy = Convolve(locator, syndromes, step);
            bool grows = discrepancy != 0 && 2 * length <= step + erasures.Length;
            for (int term = 0; term <= step + 1; term++)
            {
                ushort before = locator[term];
                locator[term] ^= Multiply(discrepancy, correction[term]);
                correction[term] = grows ? Divide(before, discrepancy) : correction[term];
            }

            length = grows ? step + 1 + erasures.Length - length : length;
        }

        return length;
    }

    /// <summary>Whether the locator has as many roots among the rows as its degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindRows(ReadOnlySpan<ushort> locator, ReadOnlySpan<int> erasures)
    {
        int degree = locator.Length - 1;
        _found.Clear();
        if (locator[degree] == 0)
        {
            return false;
        }

        // A scratch hits the same rows in column after column, so trying those first spares nearly every search.
        _found.AddRange(erasures);
        foreach (int row in _recentRows)
        {
            TryRow(locator, row);
        }

        for (int row = 0; row < rows && _found.Count < degree - 1; row++)
        {
            TryRow(locator, row);
        }

        if (_found.Count == degree - 1)
        {
            // The top coefficient is the product of every X, which gives the last one away.
            int last = rows - 1 - Log(Multiply(locator[degree], Power(-_found.Sum(row => rows - 1 - row))));
            if (last >= 0)
            {
                TryRow(locator, last);
            }
        }

        _recentRows.RemoveAll(_found.Contains);
        _recentRows.RemoveRange(0, Math.Max(0, _recentRows.Count - RememberedRows));
        _recentRows.AddRange(_found);
        return _found.Count == degree;
    }

    private void TryRow(ReadOnlySpan<ushort> locator, int row)
    {
        if (Evaluate(locator, Root(row)) == 0 && !_found.Contains(row))
        {
            _found.Add(row);
        }
    }

    private ushort Root(int row) => Power(row + 1 - rows);
}
