"""Blender's side of the benchmark: imports a folder of OBJs as shape keys, then renders PNGs with Workbench."""

import math
import statistics
import sys
import time
from itertools import pairwise
from pathlib import Path

import bpy


def load(path: Path) -> bpy.types.Object:
    bpy.ops.wm.obj_import(filepath=str(path))
    return bpy.context.selected_objects[0]


def animate(keys: list[bpy.types.ShapeKey]) -> None:
    scene = bpy.context.scene
    scene.frame_start, scene.frame_end = 1, 6
    for number in range(scene.frame_start, scene.frame_end + 1):
        for index, key in enumerate(keys):
            key.value = 0.11 + 0.09 * math.sin(number + index)
            key.keyframe_insert("value", frame=number)


def typical_frame(shadows: bool, anti_aliasing: str) -> float:
    """Milliseconds from one PNG of an animation to the next. So the first, which also compiles shaders, is left out."""
    scene = bpy.context.scene
    scene.display.shading.show_shadows = shadows
    scene.display.render_aa = anti_aliasing
    scene.render.filepath = str(Path.cwd() / "blender-")
    written: list[float] = []
    bpy.app.handlers.render_write[:] = [lambda *_: written.append(time.perf_counter())]
    bpy.ops.render.render(animation=True)
    return 1e3 * statistics.median(later - earlier for earlier, later in pairwise(written))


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
    animate(list(base.data.shape_keys.key_blocks)[1:])
    # Five is the fewest samples that Workbench offers.
    looks = [(False, "OFF"), (True, "FXAA"), (True, "5")]
    print("RESULT", 1e3 * imported, *(typical_frame(*look) for look in looks))


main(Path(sys.argv[-1]))
