"""Blender's side of the benchmark: imports a folder of OBJs as shape keys, then renders PNGs with Workbench."""

import math
import statistics
import sys
import time
from pathlib import Path

import bpy


def load(path: Path) -> bpy.types.Object:
    bpy.ops.wm.obj_import(filepath=str(path))
    return bpy.context.selected_objects[0]


def frame(keys: list[bpy.types.ShapeKey], number: int) -> float:
    start = time.perf_counter()
    for index, key in enumerate(keys):
        key.value = 0.11 + 0.09 * math.sin(number + index)
    bpy.context.scene.render.filepath = str(Path.cwd() / f"blender-{number}.png")
    bpy.ops.render.render(write_still=True)
    return time.perf_counter() - start


def typical_frame(keys: list[bpy.types.ShapeKey], shadows: bool, anti_aliasing: str) -> float:
    """In milliseconds. The first frame also compiles shaders, and is left out."""
    display = bpy.context.scene.display
    display.shading.show_shadows = shadows
    display.render_aa = anti_aliasing
    frames = [frame(keys, number) for number in range(8)]
    return 1e3 * statistics.median(frames[1:])


def main(folder: Path) -> None:
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    start = time.perf_counter()
    base = load(folder / "generic_neutral_mesh.obj")
    targets = [load(path) for path in folder.glob("*.obj") if "neutral" not in path.name]
    imported = time.perf_counter() - start

    for target in targets:
        target.select_set(True)
    bpy.context.view_layer.objects.active = base
    bpy.ops.object.join_shapes()
    for target in targets:
        bpy.data.objects.remove(target)

    scene = bpy.context.scene
    scene.render.engine = "BLENDER_WORKBENCH"
    scene.render.resolution_x, scene.render.resolution_y = 1024, 768
    scene.camera.location, scene.camera.rotation_euler = (0, -80, 0), (math.pi / 2, 0, 0)
    scene.camera.data.sensor_fit, scene.camera.data.clip_end = "VERTICAL", 1000
    scene.camera.data.angle_y = math.radians(30)
    keys = list(base.data.shape_keys.key_blocks)[1:]
    # Five is the fewest samples that Workbench offers.
    looks = [(False, "OFF"), (True, "FXAA"), (True, "5")]
    print("RESULT", 1e3 * imported, *(typical_frame(keys, *look) for look in looks))


main(Path(sys.argv[-1]))
