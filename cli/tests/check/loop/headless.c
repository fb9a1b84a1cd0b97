/* No window at all. */

#include <poll.h>
#include <stddef.h>

#include "window.h"

const char *open_window(void) {
    return "VK_EXT_headless_surface";
}

VkResult create_window_surface(VkInstance instance, VkSurfaceKHR *surface) {
    VkHeadlessSurfaceCreateInfoEXT info = {.sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    PFN_vkVoidFunction create = vkGetInstanceProcAddr(instance, "vkCreateHeadlessSurfaceEXT");
    return ((PFN_vkCreateHeadlessSurfaceEXT)create)(instance, &info, NULL, surface);
}

bool wait_for_reason_to_draw(bool on_demand) {
    if (on_demand) poll(NULL, 0, -1);
    return true;
}

void close_window(void) {}
