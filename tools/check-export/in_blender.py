"""Run by Blender: imports a glTF, says what arrived, and compares that with its source if one is named."""

import sys
from typing import Any

import bpy
import numpy

# The importer in Blender 3.4 uses an alias that later versions of NumPy dropped.
vars(numpy).setdefault("bool", bool)


def load(path: str) -> dict[str, object]:
    """Imports a file into an empty scene, and describes each of its objects, bones and materials."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=path)
    parts: dict[str, object] = {}
    for own in bpy.data.objects:
        # If a clip keys a skinned mesh's weights, Blender makes an empty of its node and gives the mesh another name.
        # So a mesh is known by its data, and its node only has to be there.
        label = f"mesh {own.data.name}" if own.type == "MESH" else f"object {own.name}"
        parts[f"name {own.name}"] = True
        parts[label] = (own.type, own.parent and own.parent.name, own.parent_bone)
        for bone in own.data.bones if own.type == "ARMATURE" else []:
            parts[f"bone {own.name}/{bone.name}"] = bone.parent and bone.parent.name
        for slot in own.material_slots:
            parts[f"material {slot.name} of {label}"] = slot.material and shading(slot.material)
    return parts


def shading(material: Any) -> object:
    """A material's blend mode, and each of its nodes with its image and its inputs."""
    nodes = []
    for node in material.node_tree.nodes if material.node_tree else []:
        image = getattr(node, "image", None)
        inputs = [numpy.array(own.default_value).tolist() for own in node.inputs if hasattr(own, "default_value")]
        nodes.append((node.type, image and tuple(image.size), inputs))
    return material.blend_method, nodes


def main(path: str, source: str) -> None:
    before = load(source) if source else {}
    after = load(path)
    keys = sum(len(shape.key_blocks) - 1 for shape in bpy.data.shape_keys)
    curves = sum(len(action.fcurves) for action in bpy.data.actions)
    print(f"In Blender: {keys} shape keys, {len(bpy.data.armatures)} armatures, {curves} animation curves")
    if not source:
        return
    changed = [name for name in before if name not in after or after[name] != before[name]]
    added = [name.removeprefix("name ") for name in after if name.startswith("name ") and name not in before]
    print(f"In Blender: {len(changed)} of the source's {len(before)} parts differ:", ", ".join(changed[:8]) or "none")
    print(f"In Blender: {len(added)} objects are new:", ", ".join(added[:8]) or "none")
    if changed:
        raise RuntimeError("the export is not the same character")


main(*sys.argv[sys.argv.index("--") + 1 :])
