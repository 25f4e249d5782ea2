/* GStreamer's side of the interoperability tests. It uses loopback only, and a server ends when its standard input does.
 *
 *   gst-peer serve WAV [USER PASSWORD]   serves the file at /audio with gst-rtsp-server; prints the port
 *   gst-peer provide                     serves a clock that is an hour ahead of CLOCK_MONOTONIC; prints the port
 *   gst-peer follow PORT                 follows a clock; prints its reading in nanoseconds once synchronised
 */
#include <stdio.h>
#include <stdlib.h>
#include <gst/net/net.h>
#include <gst/rtsp-server/rtsp-server.h>

static void announce(int port)
{
    printf("%d\n", port);
    fflush(stdout);
    while (getchar() != EOF) {
    }
}

static void require_login(GstRTSPServer *server, GstRTSPMediaFactory *factory, const char *user, const char *password)
{
    GstRTSPAuth *auth = gst_rtsp_auth_new();
    GstRTSPToken *token = gst_rtsp_token_new(GST_RTSP_TOKEN_MEDIA_FACTORY_ROLE, G_TYPE_STRING, "user", NULL);
    gst_rtsp_auth_set_supported_methods(auth, GST_RTSP_AUTH_DIGEST);
    gst_rtsp_auth_add_digest(auth, user, password, token);
    gst_rtsp_server_set_auth(server, auth);
    gst_rtsp_media_factory_add_role(factory, "user", GST_RTSP_PERM_MEDIA_FACTORY_ACCESS, G_TYPE_BOOLEAN, TRUE,
                                    GST_RTSP_PERM_MEDIA_FACTORY_CONSTRUCT, G_TYPE_BOOLEAN, TRUE, NULL);
}

static void serve(const char *wav, const char *user, const char *password)
{
    GstRTSPServer *server = gst_rtsp_server_new();
    GstRTSPMediaFactory *factory = gst_rtsp_media_factory_new();
    gst_rtsp_media_factory_set_launch(
        factory, g_strdup_printf("( filesrc location=\"%s\" ! wavparse ! audioconvert ! rtpL16pay name=pay0 pt=96 )", wav));
    if (user)
        require_login(server, factory, user, password);
    gst_rtsp_mount_points_add_factory(gst_rtsp_server_get_mount_points(server), "/audio", factory);
    gst_rtsp_server_set_address(server, "127.0.0.1");
    gst_rtsp_server_set_service(server, "0");
    gst_rtsp_server_attach(server, NULL);
    g_thread_new("server", (GThreadFunc)(GCallback)g_main_loop_run, g_main_loop_new(NULL, FALSE));
    announce(gst_rtsp_server_get_bound_port(server));
}

static void provide(void)
{
    int port;
    GstClock *clock = g_object_new(GST_TYPE_SYSTEM_CLOCK, NULL);
    gst_clock_set_calibration(clock, 0, 3600 * GST_SECOND, 1, 1);
    g_object_get(gst_net_time_provider_new(clock, "127.0.0.1", 0), "port", &port, NULL);
    announce(port);
}

static int follow(int port)
{
    GstClock *clock = gst_net_client_clock_new("follower", "127.0.0.1", port, 0);
    if (!gst_clock_wait_for_sync(clock, 120 * GST_SECOND))
        return 1;
    printf("%" G_GUINT64_FORMAT "\n", gst_clock_get_time(clock));
    return 0;
}

int main(int argc, char **argv)
{
    gst_init(NULL, NULL);
    if ((argc == 3 || argc == 5) && g_str_equal(argv[1], "serve"))
        serve(argv[2], argv[3], argc == 5 ? argv[4] : NULL);
    else if (argc == 2 && g_str_equal(argv[1], "provide"))
        provide();
    else
        return argc == 3 && g_str_equal(argv[1], "follow") ? follow(atoi(argv[2])) : 2;
    return 0;
}
