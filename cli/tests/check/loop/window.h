/* What loop.c needs of a window system. Link it with one of the files beside it. */

#include <stdbool.h>
#include <vulkan/vulkan.h>

enum { SIDE = 64 };

/* Returns the instance extension that its surface needs, or NULL if there is no display. */
const char *open_window(void);

VkResult create_window_surface(VkInstance instance, VkSurfaceKHR *surface);

/* Sleeps while the window is hidden or, on demand, has nothing to draw. Returns false once closed. */
bool wait_for_reason_to_draw(bool on_demand);

void close_window(void);
