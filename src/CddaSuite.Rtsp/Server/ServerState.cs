using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// What all connections share. One request at a time works on it, between <see cref="EnterAsync"/> and the turn's
/// disposal, and never waits there for a client or a drive. Audio flows outside these turns.
/// </summary>
internal sealed class ServerState : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);

    public ServerState(RtspServerOptions options, Bus bus, int? clockPort, CddaBaseSrc? source)
    {
        (Options, Bus, ClockPort) = (options, bus, clockPort);
        Pacer = new Pacer(options.Clock, options.ByeDelay);
        Sessions = new SessionTable(options, bus);
        Conversations = new ConversationTable(options, Sessions);
        Links = new LinkFactory(options);
        Authenticator = options.Credential is null ? null : new ServerAuthenticator(options);
        Disc = source is null ? null : new ServedDisc(source, Pacer, bus);
    }

    public RtspServerOptions Options { get; }

    public Bus Bus { get; }

    public int? ClockPort { get; }

    public Pacer Pacer { get; }

    public SessionTable Sessions { get; }

    public ConversationTable Conversations { get; }

    public LinkFactory Links { get; }

    public ServerAuthenticator? Authenticator { get; }

    public ServedDisc? Disc { get; private set; }

    public async ValueTask<Turn> EnterAsync()
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        return new Turn(_turn);
    }

    public async Task SetSourceAsync(CddaBaseSrc? source)
    {
        Task? released;
        using (await EnterAsync().ConfigureAwait(false))
        {
            ServedDisc? next = source is null ? null : new ServedDisc(source, Pacer, Bus);
            released = Disc?.WithdrawAsync();
            Disc = next;
        }

        await (released ?? Task.CompletedTask).ConfigureAwait(false);
    }

    public void Dispose()
    {
        Sessions.EndAll();
        Links.Dispose();
    }

    public readonly struct Turn(SemaphoreSlim turn) : IDisposable
    {
        public void Dispose() => turn.Release();
    }
}
