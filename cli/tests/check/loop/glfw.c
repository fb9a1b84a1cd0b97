/* A GLFW window, for `cargo xtask clients`. */

#include "window.h"

#include <GLFW/glfw3.h>

static GLFWwindow *window;

const char *open_window(void) {
    if (!glfwInit()) return NULL;
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(4 * SIDE, 4 * SIDE, "loop", NULL, NULL);
    uint32_t count;
    const char **extensions = glfwGetRequiredInstanceExtensions(&count);
    return window && extensions ? extensions[count - 1] : NULL;
}

VkResult create_window_surface(VkInstance instance, VkSurfaceKHR *surface) {
    return glfwCreateWindowSurface(instance, window, NULL, surface);
}

static bool is_hidden(void) {
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    return !width || !height || glfwGetWindowAttrib(window, GLFW_ICONIFIED);
}

bool wait_for_reason_to_draw(bool on_demand) {
    (on_demand ? glfwWaitEvents : glfwPollEvents)();
    while (is_hidden()) glfwWaitEvents();
    return !glfwWindowShouldClose(window);
}

void close_window(void) {
    glfwTerminate();
}
