/* The system's own definitions of what src/CddaSuite.Drives/Interop/Linux declares. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/cdrom.h>
#include <scsi/sg.h>
#include <stddef.h>
#include <sys/socket.h>

typedef struct sg_io_hdr sg_io_hdr;
typedef struct cdrom_tochdr cdrom_tochdr;
typedef struct cdrom_tocentry cdrom_tocentry;
typedef struct cdrom_read_audio cdrom_read_audio;
