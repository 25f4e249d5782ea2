/* The least that a program can do to print a table of contents: the yardstick for `cdda toc`. */
#include <fcntl.h>
#include <linux/cdrom.h>
#include <stdio.h>
#include <sys/ioctl.h>

int main(int argc, char **argv)
{
    struct cdrom_tochdr header;
    int drive = argc == 2 ? open(argv[1], O_RDONLY | O_NONBLOCK) : -1;
    if (drive < 0 || ioctl(drive, CDROMREADTOCHDR, &header) < 0)
        return 1;
    for (int track = header.cdth_trk0; track <= header.cdth_trk1 + 1; track++) {
        struct cdrom_tocentry entry = {.cdte_track = track > header.cdth_trk1 ? CDROM_LEADOUT : track, .cdte_format = CDROM_LBA};
        if (ioctl(drive, CDROMREADTOCENTRY, &entry) < 0)
            return 1;
        printf("%d %d\n", entry.cdte_track, entry.cdte_addr.lba);
    }
    return 0;
}
