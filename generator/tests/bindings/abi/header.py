"""Writes `video.h` and `vulkan.h`, for the whole API, with Khronos' own header generator.

Usage: header.py VK_XML VIDEO_XML FOLDER, with the package vulkan_object on the path.
"""

import sys
from xml.etree import ElementTree

from vulkan_object.cgenerator import CGeneratorOptions, COutputGenerator
from vulkan_object.reg import Registry
from vulkan_object.vkconventions import VulkanConventions

registry_path, video_path, folder = sys.argv[1:]
for path, header in (video_path, "video.h"), (registry_path, "vulkan.h"):
    options = CGeneratorOptions(
        conventions=VulkanConventions(),
        filename=header,
        directory=folder,
        apiname="vulkan",
        defaultExtensions="vulkan",
        emitExtensions=".*",
        protectFeature=False,
        apientryp="*",
        alignFuncParam=48,
    )
    registry = Registry(COutputGenerator(diagFile=None), options)
    registry.loadElementTree(ElementTree.parse(path))
    registry.apiGen()
