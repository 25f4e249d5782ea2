/* Captures a stream with rtspsrc from a time on, which gst-launch cannot do.
 *   rtspsrc-seek 'PIPELINE' NANOSECONDS
 */
#include <gst/gst.h>

int main(int argc, char **argv)
{
    gst_init(&argc, &argv);
    GstElement *pipeline = argc == 3 ? gst_parse_launch(argv[1], NULL) : NULL;
    if (!pipeline) return 2;

    /* A live source is paused before it has set its streams up, and until then it cannot seek. */
    GstBus *bus = gst_element_get_bus(pipeline);
    gst_element_set_state(pipeline, GST_STATE_PAUSED);
    for (GstProgressType type = GST_PROGRESS_TYPE_START; type != GST_PROGRESS_TYPE_COMPLETE;) {
        GstMessage *message = gst_bus_timed_pop_filtered(bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_PROGRESS | GST_MESSAGE_ERROR);
        if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) return 1;
        gst_message_parse_progress(message, &type, NULL, NULL);
    }

    GstElement *source = gst_bin_get_by_name(GST_BIN(pipeline), "source");
    gint64 start = g_ascii_strtoll(argv[2], NULL, 10);
    if (!gst_element_seek_simple(source, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, start)) return 1;

    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    GstMessage *end = gst_bus_timed_pop_filtered(bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return GST_MESSAGE_TYPE(end) != GST_MESSAGE_EOS;
}
