using System.Net.Http.Headers;

namespace CddaSuite.Rtsp;

/// <summary>Media types of bodies, which RTSP negotiates as HTTP does (RFC 7826 sections 9.3 and 18.1).</summary>
internal static class ContentNegotiation
{
    /// <summary>The type of the request's body; the first offer if it names none.</summary>
    /// <exception cref="RtspException">415.</exception>
    public static string BodyType(RtspRequest request, params string[] offers) =>
        request.Headers[HeaderNames.ContentType] is not { } type ? offers[0]
        : offers.FirstOrDefault(offer => WireText.Cut(type, ';').Name.Is(offer))
        ?? throw new RtspException(RtspStatus.UnsupportedMediaType, $"Send {string.Join(" or ", offers)}.")
        {
            Headers = { { HeaderNames.Accept, string.Join(", ", offers) } },
        };

    /// <summary>The offer that Accept rates highest; of equals, the first.</summary>
    /// <exception cref="RtspException">406.</exception>
    public static string ResponseType(RtspRequest request, params string[] offers)
    {
        MediaTypeWithQualityHeaderValue[] accepted =
        [
            .. request.Headers.GetList(HeaderNames.Accept)
                .Select(text =>
                    MediaTypeWithQualityHeaderValue.TryParse(text, out MediaTypeWithQualityHeaderValue? value) ? value : null)
                .OfType<MediaTypeWithQualityHeaderValue>(),
        ];
        return accepted.Length == 0 ? offers[0]
            : offers.Where(offer => Quality(offer) > 0).MaxBy(Quality)
            ?? throw new RtspException(RtspStatus.NotAcceptable, $"Accept {string.Join(" or ", offers)}.");

        double Quality(string offer) =>
            (Find(offer) ?? Find($"{offer.Split('/')[0]}/*") ?? Find("*/*")) is { } match ? match.Quality ?? 1 : 0;

        MediaTypeWithQualityHeaderValue? Find(string pattern) => accepted.FirstOrDefault(value => value.MediaType.Is(pattern));
    }
}
