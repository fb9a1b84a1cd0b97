//! The checks are written for one command, and cite its VUIDs. Its twins have their own.

/// A twin, and its VUID for each of the first command's.
const TWINS: &[(&str, &[[&str; 2]])] = &[
    (
        "vkQueueSubmit2",
        &[
            ["VUID-vkQueueSubmit-fence-00063", "VUID-vkQueueSubmit2-fence-04894"],
            ["VUID-vkQueueSubmit-pSignalSemaphores-00067", "VUID-vkQueueSubmit2-semaphore-03868"],
            ["VUID-vkQueueSubmit-pWaitSemaphores-03238", "VUID-vkQueueSubmit2-semaphore-03873"],
            ["VUID-vkQueueSubmit-pCommandBuffers-00071", "VUID-vkQueueSubmit2-commandBuffer-03875"],
        ],
    ),
    (
        "vkQueueBindSparse",
        &[
            ["VUID-vkQueueSubmit-fence-00063", "VUID-vkQueueBindSparse-fence-01113"],
            [
                "VUID-vkQueueSubmit-pSignalSemaphores-00067",
                "VUID-vkQueueBindSparse-pSignalSemaphores-01115",
            ],
            [
                "VUID-vkQueueSubmit-pWaitSemaphores-03238",
                "VUID-vkQueueBindSparse-pWaitSemaphores-03245",
            ],
        ],
    ),
    (
        "vkAcquireNextImage2KHR",
        &[
            [
                "VUID-vkAcquireNextImageKHR-swapchain-01285",
                "VUID-VkAcquireNextImageInfoKHR-swapchain-01675",
            ],
            [
                "VUID-vkAcquireNextImageKHR-semaphore-01286",
                "VUID-VkAcquireNextImageInfoKHR-semaphore-01288",
            ],
            [
                "VUID-vkAcquireNextImageKHR-semaphore-01779",
                "VUID-VkAcquireNextImageInfoKHR-semaphore-01781",
            ],
            [
                "VUID-vkAcquireNextImageKHR-semaphore-01780",
                "VUID-VkAcquireNextImageInfoKHR-semaphore-01782",
            ],
            [
                "VUID-vkAcquireNextImageKHR-semaphore-03265",
                "VUID-VkAcquireNextImageInfoKHR-semaphore-03266",
            ],
            [
                "VUID-vkAcquireNextImageKHR-fence-01287",
                "VUID-VkAcquireNextImageInfoKHR-fence-01289",
            ],
            [
                "VUID-vkAcquireNextImageKHR-surface-07783",
                "VUID-vkAcquireNextImage2KHR-surface-07784",
            ],
        ],
    ),
];

/// The VUID to cite for a violation in this call, which may have a `KHR` that its twin lacks.
pub fn vuid_in(call: &str, vuid: &'static str) -> &'static str {
    let mut rows = TWINS.iter().filter(|(twin, _)| call.starts_with(twin)).flat_map(|twin| twin.1);
    rows.find(|row| row[0] == vuid).map_or(vuid, |row| row[1])
}

#[test]
fn only_a_twin_has_another_vuid() {
    let first = "VUID-vkQueueSubmit-pSignalSemaphores-00067";
    assert_eq!(vuid_in("vkQueueSubmit", first), first);
    assert_eq!(vuid_in("vkQueueSubmit2KHR", first), "VUID-vkQueueSubmit2-semaphore-03868");
}
