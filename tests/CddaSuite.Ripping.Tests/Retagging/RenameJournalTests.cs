using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

public sealed class RenameJournalTests : IDisposable
{
    // Two files swap names, and one of them then goes to a new folder.
    private static readonly (string From, string To)[] Steps =
        [("old/a", "old/x"), ("old/b", "old/a"), ("old/x", "old/b"), ("old/a", "new/deep/a")];

    private readonly TemporaryFolder _music = new();
    private readonly TemporaryFolder _journals = new();

    public RenameJournalTests()
    {
        Directory.CreateDirectory(_music["old"]);
        File.WriteAllText(_music["old/a"], "A");
        File.WriteAllText(_music["old/b"], "B");
    }

    public void Dispose()
    {
        _music.Dispose();
        _journals.Dispose();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_kill_just_before_or_after_any_step_is_undone(int steps)
    {
        (string from, string to) = (At(Steps[steps - 1].From), At(Steps[steps - 1].To));
        Action[] moments = [() => { }, () => File.Move(to, from), () => File.Copy(to, from)];
        foreach (Action turnBack in moments)
        {
            Take(steps).Dispose();
            turnBack();
            File.AppendAllText(_journals[Assert.Single(_journals.Files())], "{\"version\":1,\"fr");

            Assert.True(RenameJournal.UndoAbandoned(_journals.Path, At("old")));

            AssertAsAtFirst();
        }
    }

    [Fact]
    public void A_running_renaming_and_another_albums_are_left_alone()
    {
        using (Take(4))
        {
            Assert.False(RenameJournal.UndoAbandoned(_journals.Path, At("old")));
        }

        Assert.False(RenameJournal.UndoAbandoned(_journals.Path, At("other")));
        Assert.Equal("B", File.ReadAllText(At("new/deep/a")));
    }

    [Fact]
    public void Undoing_never_replaces_a_file_that_was_made_since()
    {
        Take(4).Dispose();
        File.WriteAllText(At("old/a"), "mine");

        Assert.Equal(
            ErrorCodes.FileExists,
            Assert.Throws<CddaException>(() => RenameJournal.UndoAbandoned(_journals.Path, At("old"))).Code);

        Assert.Equal(("mine", "B"), (File.ReadAllText(At("old/a")), File.ReadAllText(At("new/deep/a"))));
    }

    [Fact]
    public void A_move_that_was_finished_by_hand_is_not_taken_apart()
    {
        using (var journal = RenameJournal.Begin(_journals.Path, [At("old/a"), At("old/b")]))
        {
            journal.Move(At("old/a"), At("new/a"));
        }

        File.Move(At("old/b"), At("new/b"));

        Assert.False(RenameJournal.UndoAbandoned(_journals.Path, At("new")));
        Assert.Equal(["new/a", "new/b"], _music.Files());
        Assert.Empty(_journals.Files());
    }

    [Fact]
    public void A_newer_journal_is_refused()
    {
        File.WriteAllText(
            _journals["x.journal"], """{"version":2,"from":null,"to":"a","existing":"b","files":[]}""" + "\n");

        Assert.Contains(
            "newer", Assert.Throws<CddaException>(() => RenameJournal.UndoAbandoned(_journals.Path, At("old"))).Message);
    }

    [Fact]
    public void A_step_that_fails_takes_back_the_renames_and_the_rewriting()
    {
        var moves = new FileMoves(
            [(At("old/a"), At("new/a")), (At("old/b"), At("new/b")), (At("old/gone"), At("new/gone"))],
            new Dictionary<string, ReadOnlyMemory<byte>> { [At("new/b")] = "b"u8.ToArray() });

        Assert.Throws<CddaException>(() => moves.Run(_journals.Path));

        AssertAsAtFirst();
    }

    private string At(string name) => Path.GetFullPath(_music[name]);

    private RenameJournal Take(int steps)
    {
        var journal = RenameJournal.Begin(_journals.Path, [At("old/a"), At("old/b")]);
        journal.Create(At("new/sheet"), "text"u8);
        Array.ForEach(Steps[..steps], step => journal.Move(At(step.From), At(step.To)));
        return journal;
    }

    private void AssertAsAtFirst()
    {
        Assert.Equal(["old/a A", "old/b B"], _music.Files().Select(name => $"{name} {File.ReadAllText(At(name))}"));
        Assert.Single(Directory.GetDirectories(_music.Path));
        Assert.Empty(_journals.Files());
    }
}
