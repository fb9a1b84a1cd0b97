/* A swapchain loop that is right, unless it is told to make a mistake.
 *
 *   loop [frames=N] [on-demand] [slow-start] [MISTAKE]
 *
 * It presents until it has drawn N frames or its window is closed. Each MISTAKE is a word that is
 * passed to `given` below. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "window.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define MUST(call) must(call, #call)
#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name

enum { IN_FLIGHT = 2, MOST_IMAGES = 64 };

static char **words;

static VkInstance instance;
static VkPhysicalDevice physical;
static VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
static VkSurfaceKHR surface;

static struct {
    VkCommandBuffer commands;
    VkSemaphore acquired;
    VkFence finished;
} slots[IN_FLIGHT];

static struct Swapchain {
    VkSwapchainKHR handle;
    VkExtent2D extent;
    VkRenderPass pass;
    uint32_t count;
    VkImageView views[MOST_IMAGES];
    VkFramebuffer framebuffers[MOST_IMAGES];
    VkSemaphore rendered[MOST_IMAGES];
} swapchain;

static bool given(const char *word) {
    for (char **each = words; *each; each++)
        if (!strcmp(*each, word)) return true;
    return false;
}

static void must(VkResult result, const char *call) {
    if (result >= 0) return;
    fprintf(stderr, "%s returned %d\n", call, result);
    exit(1);
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most) {
    return value < least ? least : value > most ? most : value;
}

static void create_surface(void) {
    MUST(create_window_surface(instance, &surface));
    VkBool32 supported;
    MUST(vkGetPhysicalDeviceSurfaceSupportKHR(physical, 0, surface, &supported));
    MUST(supported ? VK_SUCCESS : VK_ERROR_FEATURE_NOT_PRESENT);
}

static VkSemaphore create_semaphore(const char *name) {
    VkSemaphore semaphore;
    VkSemaphoreCreateInfo info = {TYPE(SEMAPHORE_CREATE_INFO)};
    MUST(vkCreateSemaphore(device, &info, NULL, &semaphore));
    VkDebugUtilsObjectNameInfoEXT naming = {TYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT),
                                            .objectType = VK_OBJECT_TYPE_SEMAPHORE,
                                            .objectHandle = (uint64_t)semaphore, .pObjectName = name};
    PFN_vkVoidFunction set_name = vkGetInstanceProcAddr(instance, "vkSetDebugUtilsObjectNameEXT");
    MUST(((PFN_vkSetDebugUtilsObjectNameEXT)set_name)(device, &naming));
    return semaphore;
}

static void create_device(const char *surface_extension) {
    const char *extensions[] = {"VK_KHR_surface", "VK_EXT_debug_utils", surface_extension};
    VkInstanceCreateInfo instance_info = {TYPE(INSTANCE_CREATE_INFO),
                                          .enabledExtensionCount = COUNT(extensions),
                                          .ppEnabledExtensionNames = extensions};
    MUST(vkCreateInstance(&instance_info, NULL, &instance));
    MUST(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical));

    VkDeviceQueueCreateInfo queue_info = {TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
                                          .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {TYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue_info, .enabledExtensionCount = 1,
                               .ppEnabledExtensionNames = &(const char *){"VK_KHR_swapchain"}};
    MUST(vkCreateDevice(physical, &info, NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);

    VkCommandPoolCreateInfo pool_info = {TYPE(COMMAND_POOL_CREATE_INFO),
                                         .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    MUST(vkCreateCommandPool(device, &pool_info, NULL, &pool));
    for (int slot = 0; slot < IN_FLIGHT; slot++) {
        VkCommandBufferAllocateInfo one = {TYPE(COMMAND_BUFFER_ALLOCATE_INFO), .commandPool = pool,
                                           .commandBufferCount = 1};
        VkFenceCreateInfo signalled = {TYPE(FENCE_CREATE_INFO), .flags = VK_FENCE_CREATE_SIGNALED_BIT};
        MUST(vkAllocateCommandBuffers(device, &one, &slots[slot].commands));
        MUST(vkCreateFence(device, &signalled, NULL, &slots[slot].finished));
        slots[slot].acquired = create_semaphore("acquired");
    }
}

static void create_render_pass(VkFormat format) {
    VkImageLayout drawing = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    VkAttachmentDescription attachment = {
        .format = format, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .finalLayout = given("wrong-layout") ? drawing : VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1,
                                    .pColorAttachments = &(VkAttachmentReference){0, drawing}};
    VkSubpassDependency after_acquire = {
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};
    VkRenderPassCreateInfo info = {TYPE(RENDER_PASS_CREATE_INFO), .attachmentCount = 1,
                                   .pAttachments = &attachment, .subpassCount = 1,
                                   .pSubpasses = &subpass, .dependencyCount = 1,
                                   .pDependencies = &after_acquire};
    MUST(vkCreateRenderPass(device, &info, NULL, &swapchain.pass));
}

static void create_framebuffers(VkFormat format) {
    VkImage images[MOST_IMAGES];
    swapchain.count = MOST_IMAGES;
    MUST(vkGetSwapchainImagesKHR(device, swapchain.handle, &swapchain.count, images));
    create_render_pass(format);
    for (uint32_t image = 0; image < swapchain.count; image++) {
        VkImageViewCreateInfo view = {TYPE(IMAGE_VIEW_CREATE_INFO), .image = images[image],
                                      .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = format,
                                      .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        MUST(vkCreateImageView(device, &view, NULL, &swapchain.views[image]));
        VkFramebufferCreateInfo info = {TYPE(FRAMEBUFFER_CREATE_INFO), .renderPass = swapchain.pass,
                                        .attachmentCount = 1, .pAttachments = &swapchain.views[image],
                                        .width = swapchain.extent.width,
                                        .height = swapchain.extent.height, .layers = 1};
        MUST(vkCreateFramebuffer(device, &info, NULL, &swapchain.framebuffers[image]));
        swapchain.rendered[image] = create_semaphore("rendered <&>");
    }
}

static void destroy_swapchain(struct Swapchain *old) {
    for (uint32_t image = 0; image < old->count; image++) {
        vkDestroyFramebuffer(device, old->framebuffers[image], NULL);
        vkDestroyImageView(device, old->views[image], NULL);
        vkDestroySemaphore(device, old->rendered[image], NULL);
    }
    vkDestroyRenderPass(device, old->pass, NULL);
    if (!given("leak-swapchains")) vkDestroySwapchainKHR(device, old->handle, NULL);
    *old = (struct Swapchain){0};
}

/* Waits while the window is minimised. */
static VkResult query_capabilities(VkSurfaceCapabilitiesKHR *offered) {
    for (;; usleep(10000)) {
        VkResult result = vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical, surface, offered);
        if (result < 0 || given("zero-extent")) return result;
        if (offered->currentExtent.width && offered->currentExtent.height) return result;
    }
}

static VkResult replace_swapchain(void) {
    VkSurfaceCapabilitiesKHR offered;
    VkSurfaceFormatKHR format;
    VkResult result = query_capabilities(&offered);
    if (result < 0) return result;
    result = vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &(uint32_t){1}, &format);
    if (result < 0) return result;

    VkExtent2D extent = offered.currentExtent, least = offered.minImageExtent, most = offered.maxImageExtent;
    if (extent.width == UINT32_MAX)
        extent = (VkExtent2D){clamp(SIDE, least.width, most.width), clamp(SIDE, least.height, most.height)};
    if (given("stale-extent") && swapchain.handle) extent = swapchain.extent;
    VkCompositeAlphaFlagsKHR first_alpha = offered.supportedCompositeAlpha & -offered.supportedCompositeAlpha;
    uint32_t most_images = offered.maxImageCount && !given("ignore-most-images") ? offered.maxImageCount : MOST_IMAGES;

    struct Swapchain old = swapchain;
    VkSwapchainCreateInfoKHR info = {
        TYPE(SWAPCHAIN_CREATE_INFO_KHR), .surface = surface,
        .minImageCount = given("one-image") ? 1 : clamp(offered.minImageCount + 1, 1, most_images),
        .imageFormat = format.format, .imageColorSpace = format.colorSpace, .imageExtent = extent,
        .imageArrayLayers = 1, .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = offered.currentTransform,
        .compositeAlpha = given("assume-opaque") ? VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR : first_alpha,
        .presentMode = given("assume-mailbox") ? VK_PRESENT_MODE_MAILBOX_KHR : VK_PRESENT_MODE_FIFO_KHR,
        .oldSwapchain = given("forget-old-swapchain") ? VK_NULL_HANDLE : old.handle};
    swapchain = (struct Swapchain){.extent = extent};
    VkSwapchainKHR created;
    result = vkCreateSwapchainKHR(device, &info, NULL, &created);
    if (given("leak-old-swapchain")) old.handle = VK_NULL_HANDLE;
    destroy_swapchain(&old);
    if (result < 0) return result;
    swapchain.handle = created;
    create_framebuffers(format.format);
    if (given("assume-image-count") && swapchain.count != info.minImageCount) exit(1);
    return VK_SUCCESS;
}

/* Mends whatever a result says is wrong. */
static void recover(VkResult result) {
    if (result == VK_SUCCESS) return;
    if (given("suboptimal-is-fatal") && result == VK_SUBOPTIMAL_KHR) exit(3);
    if (given("quit-when-surface-lost") && result == VK_ERROR_SURFACE_LOST_KHR) exit(0);
    if (swapchain.handle && given("ignore-out-of-date") && result == VK_ERROR_OUT_OF_DATE_KHR) return;
    if (swapchain.handle && given("hang-in-recovery")) pause();
    if (!given("recreate-without-waiting")) MUST(vkDeviceWaitIdle(device));
    do {
        if (result == VK_ERROR_SURFACE_LOST_KHR && !given("keep-lost-surface")) {
            destroy_swapchain(&swapchain);
            vkDestroySurfaceKHR(instance, surface, NULL);
            create_surface();
        }
        result = replace_swapchain();
    } while (result == VK_ERROR_SURFACE_LOST_KHR || result == VK_ERROR_OUT_OF_DATE_KHR);
    MUST(result);
}

static void record(VkCommandBuffer commands, uint32_t image) {
    VkCommandBufferBeginInfo begin = {TYPE(COMMAND_BUFFER_BEGIN_INFO)};
    VkRenderPassBeginInfo pass = {TYPE(RENDER_PASS_BEGIN_INFO), .renderPass = swapchain.pass,
                                  .framebuffer = swapchain.framebuffers[image],
                                  .renderArea.extent = swapchain.extent, .clearValueCount = 1,
                                  .pClearValues = &(VkClearValue){.color.float32 = {1, 0, 0, 1}}};
    MUST(vkBeginCommandBuffer(commands, &begin));
    vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(commands);
    MUST(vkEndCommandBuffer(commands));
}

static VkResult draw(int slot) {
    VkFence finished = slots[slot].finished;
    MUST(vkWaitForFences(device, 1, &finished, VK_TRUE, UINT64_MAX));
    if (given("reset-fence-early")) MUST(vkResetFences(device, 1, &finished));

    uint32_t image;
    VkResult result = vkAcquireNextImageKHR(device, swapchain.handle, UINT64_MAX,
                                            slots[slot].acquired, VK_NULL_HANDLE, &image);
    if (given("abort-at-acquire") && result < 0) abort();
    if (result < 0 || (given("skip-suboptimal-image") && result == VK_SUBOPTIMAL_KHR)) return result;

    MUST(vkResetFences(device, 1, &finished));
    record(slots[slot].commands, image);
    VkSemaphore rendered = swapchain.rendered[given("semaphore-per-frame") ? (uint32_t)slot : image];
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    uint32_t synchronized = !given("present-without-waiting");
    VkSubmitInfo submit = {TYPE(SUBMIT_INFO), .waitSemaphoreCount = 1,
                           .pWaitSemaphores = &slots[slot].acquired, .pWaitDstStageMask = &stage,
                           .commandBufferCount = 1, .pCommandBuffers = &slots[slot].commands,
                           .signalSemaphoreCount = synchronized, .pSignalSemaphores = &rendered};
    MUST(vkQueueSubmit(queue, 1, &submit, finished));
    VkPresentInfoKHR present = {TYPE(PRESENT_INFO_KHR), .waitSemaphoreCount = synchronized,
                                .pWaitSemaphores = &rendered, .swapchainCount = 1,
                                .pSwapchains = &swapchain.handle, .pImageIndices = &image};
    return vkQueuePresentKHR(queue, &present);
}

static void shut_down(void) {
    if (!given("exit-without-waiting")) MUST(vkDeviceWaitIdle(device));
    destroy_swapchain(&swapchain);
    for (int slot = 0; slot < IN_FLIGHT; slot++) {
        vkDestroySemaphore(device, slots[slot].acquired, NULL);
        vkDestroyFence(device, slots[slot].finished, NULL);
    }
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    close_window();
}

int main(int count, char **arguments) {
    unsigned long frames = -1;
    words = arguments;
    for (int each = 1; each < count; each++) sscanf(words[each], "frames=%lu", &frames);
    if (given("slow-start")) sleep(4);
    const char *surface_extension = open_window();
    if (!surface_extension) return fputs("cannot open a window\n", stderr), 1;
    create_device(surface_extension);
    create_surface();
    recover(VK_ERROR_OUT_OF_DATE_KHR);
    for (unsigned long frame = 0; frame < frames; frame++) {
        if (frame > 0 && !wait_for_reason_to_draw(given("on-demand"))) break;
        if (frame == 3 && given("hang")) pause();
        recover(draw(frame % IN_FLIGHT));
    }
    shut_down();
    return 0;
}
