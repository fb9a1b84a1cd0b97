/* What the platforms' own headers declare, as far as the Vulkan header needs it. */

#include <stdint.h>

typedef struct Opaque Display, xcb_connection_t, IDirectFB, IDirectFBSurface, SECURITY_ATTRIBUTES;
typedef unsigned long VisualID, Window, RROutput;
typedef uint32_t xcb_visualid_t, xcb_window_t, zx_handle_t, GgpStreamDescriptor, DWORD;
typedef uint64_t GgpFrameToken;
typedef void *HINSTANCE, *HWND, *HMONITOR, *HANDLE;
typedef const uint16_t *LPCWSTR;
