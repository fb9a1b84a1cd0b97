/* An X11 window, through xcb. */

#define VK_USE_PLATFORM_XCB_KHR
#include <stdlib.h>
#include <string.h>

#include "window.h"

static xcb_connection_t *connection;
static xcb_window_t window;

static xcb_atom_t atom(const char *name) {
    xcb_intern_atom_cookie_t asked = xcb_intern_atom(connection, 0, strlen(name), name);
    xcb_intern_atom_reply_t *reply = xcb_intern_atom_reply(connection, asked, NULL);
    xcb_atom_t found = reply->atom;
    free(reply);
    return found;
}

const char *open_window(void) {
    connection = xcb_connect(NULL, NULL);
    if (xcb_connection_has_error(connection)) return NULL;
    xcb_screen_t *screen = xcb_setup_roots_iterator(xcb_get_setup(connection)).data;
    uint32_t events = XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_STRUCTURE_NOTIFY;
    window = xcb_generate_id(connection);
    xcb_create_window(connection, XCB_COPY_FROM_PARENT, window, screen->root, 0, 0, SIDE, SIDE, 0,
                      XCB_WINDOW_CLASS_INPUT_OUTPUT, screen->root_visual, XCB_CW_EVENT_MASK, &events);
    xcb_atom_t delete_window = atom("WM_DELETE_WINDOW");
    xcb_change_property(connection, XCB_PROP_MODE_REPLACE, window, atom("WM_PROTOCOLS"),
                        XCB_ATOM_ATOM, 32, 1, &delete_window);
    xcb_map_window(connection, window);
    xcb_flush(connection);
    return "VK_KHR_xcb_surface";
}

VkResult create_window_surface(VkInstance instance, VkSurfaceKHR *surface) {
    VkXcbSurfaceCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR,
                                      .connection = connection, .window = window};
    return vkCreateXcbSurfaceKHR(instance, &info, NULL, surface);
}

bool wait_for_reason_to_draw(bool on_demand) {
    static bool hidden;
    for (bool wanted = !on_demand;;) {
        bool ready = wanted && !hidden;
        xcb_generic_event_t *event = (ready ? xcb_poll_for_event : xcb_wait_for_event)(connection);
        if (!event) return ready;
        int kind = event->response_type & 0x7f;
        free(event);
        if (kind == XCB_CLIENT_MESSAGE) return false;
        if (kind == XCB_EXPOSE) wanted = true;
        if (kind == XCB_MAP_NOTIFY || kind == XCB_UNMAP_NOTIFY) hidden = kind == XCB_UNMAP_NOTIFY;
    }
}

void close_window(void) {
    xcb_disconnect(connection);
}
