/* MinGW's definitions of what src/CddaSuite.Drives/Interop/Windows declares. */
#include <stddef.h>
#include <windows.h>
#include <winioctl.h>
#include <ntddcdrm.h>
#include <ntddscsi.h>

/* New in Windows 10, and missing from older MinGW. */
#ifndef ERROR_NO_SUCH_DEVICE
#define ERROR_NO_SUCH_DEVICE 433L
#endif
