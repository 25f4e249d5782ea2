/* Puts a simulated drive behind ioctl, for any program run with LD_PRELOAD.
 *
 * An ordinary file named srN in $CDDA_SHIM_DIR looks like a CD drive's block device. Its commands go to the socket
 * srN.sock beside it, which tests/CddaSuite.DriveHost serves. SG_IO passes as it is, and the CDROM ioctls become MMC
 * commands, as in the kernel. With $CDDA_SHIM_NO_SG_IO set, SG_IO is refused, as some sandboxes do. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/cdrom.h>
#include <scsi/scsi.h>
#include <scsi/sg.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/un.h>
#include <unistd.h>

enum { MAX_DRIVES = 8, SCSI_CDROM_MAJOR = 11, HOST_TIMED_OUT = 3, DRIVER_HAS_SENSE = 8, CHECK_CONDITION_STATUS = 2 };

/* The wire format; ShimmedDrives.cs has the other half. The outcomes are those of ScsiOutcome. */
struct request { uint8_t cdb[16]; uint32_t length, timeout_ms; };
struct reply { uint8_t outcome, key, asc, ascq; uint32_t length, max_transfer; };
enum { OUTCOME_GOOD, OUTCOME_CHECK, OUTCOME_TIMED_OUT, OUTCOME_FORBIDDEN, OUTCOME_FAILED, OUTCOME_GONE };

#define CDB(...) ((const uint8_t[16]){__VA_ARGS__})

static int fail(int error) { errno = error; return -1; }

static int raw_stat(int dir, const char *path, struct stat *st, int flags) {
    return syscall(SYS_newfstatat, dir, path, st, flags);
}

static int drive_of(const struct stat *st) {
    const char *folder = getenv("CDDA_SHIM_DIR");
    int saved = errno, found = -1;
    for (int drive = 0; folder && S_ISREG(st->st_mode) && st->st_size == 0 && drive < MAX_DRIVES && found < 0; drive++) {
        char path[PATH_MAX];
        struct stat node;
        snprintf(path, sizeof path, "%s/sr%d", folder, drive);
        if (raw_stat(AT_FDCWD, path, &node, 0) == 0 && node.st_ino == st->st_ino && node.st_dev == st->st_dev) found = drive;
    }
    errno = saved;
    return found;
}

/* Only root can make a real device node, so the file is passed off as one. */
static int disguised_stat(int dir, const char *path, struct stat *st, int flags) {
    if (raw_stat(dir, path, st, flags)) return -1;
    int drive = drive_of(st);
    if (drive >= 0) {
        st->st_mode = (st->st_mode & ~S_IFMT) | S_IFBLK;
        st->st_rdev = makedev(SCSI_CDROM_MAJOR, drive);
    }
    return 0;
}

int stat(const char *path, struct stat *st) { return disguised_stat(AT_FDCWD, path, st, 0); }
int lstat(const char *path, struct stat *st) { return disguised_stat(AT_FDCWD, path, st, AT_SYMLINK_NOFOLLOW); }
int fstat(int fd, struct stat *st) { return fd < 0 ? fail(EBADF) : disguised_stat(fd, "", st, AT_EMPTY_PATH); }
int stat64(const char *path, struct stat64 *st) { return stat(path, (struct stat *)st); }
int lstat64(const char *path, struct stat64 *st) { return lstat(path, (struct stat *)st); }
int fstat64(int fd, struct stat64 *st) { return fstat(fd, (struct stat *)st); }

/* What programs built before glibc 2.33 call instead. */
int __xstat(int version, const char *path, struct stat *st) { return stat(path, st); }
int __lxstat(int version, const char *path, struct stat *st) { return lstat(path, st); }
int __fxstat(int version, int fd, struct stat *st) { return fstat(fd, st); }

static int receive(int link, void *buffer, size_t size) {
    for (char *at = buffer; size > 0;) {
        ssize_t count = recv(link, at, size, 0);
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) return 0;
        at += count;
        size -= count;
    }
    return 1;
}

static struct reply execute(int drive, const uint8_t *cdb, size_t cdb_length, void *data, uint32_t length, uint32_t timeout_ms) {
    struct request request = {.length = length, .timeout_ms = timeout_ms};
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct reply reply;
    memcpy(request.cdb, cdb, cdb_length);
    snprintf(address.sun_path, sizeof address.sun_path, "%s/sr%d.sock", getenv("CDDA_SHIM_DIR"), drive);
    int link = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    int answered = connect(link, (struct sockaddr *)&address, sizeof address) == 0
        && send(link, &request, sizeof request, MSG_NOSIGNAL) == sizeof request
        && receive(link, &reply, sizeof reply) && receive(link, data, reply.length);
    close(link);
    return answered ? reply : (struct reply){.outcome = OUTCOME_GONE};
}

static struct reply ask(int drive, const uint8_t *cdb, void *data, uint32_t length) {
    return execute(drive, cdb, 16, data, length, 30000);
}

static int command(int drive, const uint8_t *cdb, void *data, uint32_t length) {
    struct reply reply = ask(drive, cdb, data, length);
    if (reply.key == UNIT_ATTENTION) reply = ask(drive, cdb, data, length);
    if (reply.outcome == OUTCOME_GOOD) return 0;
    return fail(reply.outcome == OUTCOME_GONE ? ENODEV : reply.asc == 0x3A ? ENOMEDIUM : EIO);
}

static int sg_io(int drive, sg_io_hdr_t *io) {
    if (getenv("CDDA_SHIM_NO_SG_IO")) return fail(EPERM);
    int reads = io->dxfer_direction == SG_DXFER_FROM_DEV || io->dxfer_direction == SG_DXFER_TO_FROM_DEV;
    if (io->interface_id != 'S' || io->cmd_len < 6 || io->cmd_len > 16) return fail(EINVAL);
    if (io->dxfer_len > 0 && !reads && io->dxfer_direction != SG_DXFER_TO_DEV) return fail(EINVAL);

    struct reply reply = execute(drive, io->cmdp, io->cmd_len, io->dxferp, reads ? io->dxfer_len : 0, io->timeout);
    if (reply.outcome >= OUTCOME_FORBIDDEN) return fail(reply.outcome == OUTCOME_GONE ? ENODEV : EIO);

    uint8_t sense[18] = {0x70, 0, reply.key, [7] = 10, [12] = reply.asc, reply.ascq};
    int checked = reply.outcome == OUTCOME_CHECK;
    io->sb_len_wr = !checked || !io->sbp ? 0 : io->mx_sb_len < sizeof sense ? io->mx_sb_len : sizeof sense;
    if (io->sb_len_wr) memcpy(io->sbp, sense, io->sb_len_wr);
    io->status = checked ? CHECK_CONDITION_STATUS : 0;
    io->masked_status = io->status >> 1;
    io->host_status = reply.outcome == OUTCOME_TIMED_OUT ? HOST_TIMED_OUT : 0;
    io->driver_status = checked ? DRIVER_HAS_SENSE : 0;
    io->info = reply.outcome == OUTCOME_GOOD ? SG_INFO_OK : SG_INFO_CHECK;
    io->resid = reads ? io->dxfer_len - reply.length : 0;
    io->msg_status = io->duration = 0;
    return 0;
}

static int drive_status(int drive) {
    struct reply reply = ask(drive, CDB(GPCMD_TEST_UNIT_READY), NULL, 0);
    if (reply.outcome == OUTCOME_GONE) return fail(ENODEV);
    if (reply.key != NOT_READY) return CDS_DISC_OK;
    return reply.asc != 0x3A ? CDS_DRIVE_NOT_READY : reply.ascq == 2 ? CDS_TRAY_OPEN : CDS_NO_DISC;
}

static int read_toc_header(int drive, struct cdrom_tochdr *header) {
    uint8_t toc[4];
    if (command(drive, CDB(GPCMD_READ_TOC_PMA_ATIP, [8] = sizeof toc), toc, sizeof toc)) return -1;
    *header = (struct cdrom_tochdr){toc[2], toc[3]};
    return 0;
}

static int read_toc_entry(int drive, struct cdrom_tocentry *entry) {
    uint8_t toc[12], as_msf = entry->cdte_format == CDROM_MSF;
    if (!as_msf && entry->cdte_format != CDROM_LBA) return fail(EINVAL);
    const uint8_t *cdb = CDB(GPCMD_READ_TOC_PMA_ATIP, as_msf << 1, [6] = entry->cdte_track, 0, sizeof toc);
    if (command(drive, cdb, toc, sizeof toc)) return -1;
    entry->cdte_adr = toc[5] >> 4;
    entry->cdte_ctrl = toc[5] & 15;
    entry->cdte_datamode = (toc[5] & CDROM_DATA_TRACK) != 0;
    if (as_msf) entry->cdte_addr.msf = (struct cdrom_msf0){toc[9], toc[10], toc[11]};
    else entry->cdte_addr.lba = (uint32_t)toc[8] << 24 | toc[9] << 16 | toc[10] << 8 | toc[11];
    return 0;
}

static int read_audio(int drive, struct cdrom_read_audio *read) {
    struct cdrom_msf0 msf = read->addr.msf;
    int lba = read->addr_format == CDROM_LBA ? read->addr.lba
        : (msf.minute * CD_SECS + msf.second) * CD_FRAMES + msf.frame - CD_MSF_OFFSET;
    if (lba < 0 || read->nframes <= 0 || read->nframes > CD_FRAMES) return fail(EINVAL);
    for (int i = 0; i < read->nframes; i++, lba++) {
        const uint8_t *cdb = CDB(GPCMD_READ_CD, 4, 0, lba >> 16, lba >> 8, lba, 0, 0, 1, 0xF8);
        if (command(drive, cdb, read->buf + i * CD_FRAMESIZE_RAW, CD_FRAMESIZE_RAW)) return -1;
    }
    return 0;
}

static int drive_ioctl(int drive, unsigned request, void *argument) {
    unsigned value = (uintptr_t)argument, kilobytes = value ? value * 177 : 0xFFFF;
    switch (request) {
    case SG_IO: return sg_io(drive, argument);
    case SG_GET_VERSION_NUM: *(int *)argument = 30527; return 0;
    case SG_EMULATED_HOST: *(int *)argument = 1; return 0;
    case SG_GET_RESERVED_SIZE: *(int *)argument = ask(drive, CDB(GPCMD_INQUIRY), NULL, 0).max_transfer; return 0;
    case SG_SET_RESERVED_SIZE: return 0;
    case SCSI_IOCTL_GET_IDLUN: memset(argument, 0, 2 * sizeof(int)); return 0;
    case SCSI_IOCTL_GET_BUS_NUMBER: *(int *)argument = 0; return 0;
    case CDROM_GET_CAPABILITY: return CDC_OPEN_TRAY | CDC_CLOSE_TRAY | CDC_LOCK | CDC_SELECT_SPEED | CDC_DRIVE_STATUS;
    case CDROM_DRIVE_STATUS: return drive_status(drive);
    case CDROMREADTOCHDR: return read_toc_header(drive, argument);
    case CDROMREADTOCENTRY: return read_toc_entry(drive, argument);
    case CDROMREADAUDIO: return read_audio(drive, argument);
    case CDROMEJECT: return command(drive, CDB(GPCMD_START_STOP_UNIT, [4] = 2), NULL, 0);
    case CDROMCLOSETRAY: return command(drive, CDB(GPCMD_START_STOP_UNIT, [4] = 3), NULL, 0);
    case CDROM_LOCKDOOR: return command(drive, CDB(GPCMD_PREVENT_ALLOW_MEDIUM_REMOVAL, [4] = value != 0), NULL, 0);
    case CDROM_SELECT_SPEED: return command(drive, CDB(GPCMD_SET_SPEED, 0, kilobytes >> 8, kilobytes), NULL, 0);
    default: return fail(ENOTTY);
    }
}

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    struct stat st;
    int drive = raw_stat(fd, "", &st, AT_EMPTY_PATH) == 0 ? drive_of(&st) : -1;
    return drive < 0 ? syscall(SYS_ioctl, fd, request, argument) : drive_ioctl(drive, request, argument);
}

/* .NET looks each import up with dlsym on libc's own handle, which would pass a preloaded library by. */
void *dlsym(void *library, const char *name) {
    static void *(*next)(void *, const char *);
    if (!next) next = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (library != RTLD_NEXT && strcmp(name, "ioctl") == 0 && next(library, name)) return ioctl;
    return next(library, name);
}
