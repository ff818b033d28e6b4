/* A Vulkan driver that wraps Mesa's software one, and lets a test decide when the display refreshes.
 *
 * While the working folder has a file `hold`, each acquire waits for a file `refresh` and removes it.
 * Like most real drivers, it allows a swapchain of two images. It prints how many are asked for.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

static struct {
    PFN_vkGetDeviceProcAddr device_function;
    PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR capabilities;
    PFN_vkCreateSwapchainKHR create;
    PFN_vkAcquireNextImageKHR acquire;
} inner;

static VkResult capabilities(VkPhysicalDevice adapter, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *found) {
    VkResult result = inner.capabilities(adapter, surface, found);
    found->minImageCount = 2;
    return result;
}

static VkResult create(VkDevice device, const VkSwapchainCreateInfoKHR *wanted,
                       const VkAllocationCallbacks *allocator, VkSwapchainKHR *made) {
    fprintf(stderr, "[display] images=%u\n", wanted->minImageCount);
    return inner.create(device, wanted, allocator, made);
}

static VkResult acquire(VkDevice device, VkSwapchainKHR swapchain, uint64_t nanoseconds, VkSemaphore ready,
                        VkFence fence, uint32_t *image) {
    if (access("hold", F_OK) == 0) {
        fputs("[display] waiting\n", stderr);
        while (unlink("refresh") != 0) usleep(2000);
    }
    return inner.acquire(device, swapchain, nanoseconds, ready, fence, image);
}

static PFN_vkVoidFunction device_function(VkDevice device, const char *name);

/* Returns our replacement for a function, if there is one, and remembers the original. */
static PFN_vkVoidFunction replace(const char *name, PFN_vkVoidFunction original) {
    struct { const char *name; void *slot, *replacement; } table[] = {
        {"vkGetDeviceProcAddr", &inner.device_function, device_function},
        {"vkGetPhysicalDeviceSurfaceCapabilitiesKHR", &inner.capabilities, capabilities},
        {"vkCreateSwapchainKHR", &inner.create, create},
        {"vkAcquireNextImageKHR", &inner.acquire, acquire},
    };
    for (size_t row = 0; original && row < sizeof table / sizeof *table; row++) {
        if (strcmp(name, table[row].name) == 0) {
            memcpy(table[row].slot, &original, sizeof original);
            return table[row].replacement;
        }
    }
    return original;
}

static PFN_vkVoidFunction device_function(VkDevice device, const char *name) {
    return replace(name, inner.device_function(device, name));
}

static void *lavapipe(const char *symbol) {
    static void *library;
    if (!library) library = dlopen("libvulkan_lvp.so", RTLD_LAZY);
    return dlsym(library, symbol);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    PFN_vkGetInstanceProcAddr lookup = lavapipe(__func__);
    return replace(name, lookup(instance, name));
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    VkResult (*negotiate)(uint32_t *) = lavapipe(__func__);
    return negotiate(version);
}
