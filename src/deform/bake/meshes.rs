//! Turns one of a rig's meshes into a model's: triangles in groups, with materials and shapes.

use glam::{Vec2, Vec3};

use super::images::{ImageSource, Images, iris_uv};
use crate::deform::blend::{Deformed, at_rest};
use crate::facs::Side;
use crate::formats::model::gltf::Baked;
use crate::model::{
    Alpha, Corner, Group, IndexedDelta, Material, ModelMesh, NamedShape, Sampling, Shape, Surface,
};
use crate::rig::{self, Batch, Deltas, Mesh};
use crate::scene::{ChannelId, Person, Scene};

/// An eyeball is wet.
const EYE_ROUGHNESS: f32 = 0.1;

/// Each vertex becomes a point of its own. Triangles whose material is hidden are left out.
/// `own_materials` are the mesh's, in the person's colours.
pub fn convert(
    scene: &Scene,
    mesh_index: usize,
    person: &Person,
    own_materials: &[rig::Material],
    animation: &Baked,
    images: &mut Images,
) -> ModelMesh {
    let mesh = &scene.rig.meshes[mesh_index];
    let geometry = &mesh.geometry;
    let Deformed {
        positions,
        mut normals,
    } = at_rest(scene, mesh_index, person);
    if !mesh.identity_shapes.is_empty() {
        for normal in &mut normals {
            *normal = normal.normalize_or(Vec3::Z);
        }
    }
    let mut surface = Surface {
        points: positions,
        normals,
        uvs: geometry.uvs.clone(),
        colors: geometry.colors.clone(),
        ..Surface::default()
    };
    let mut materials = Vec::new();
    for batch in scene.rig.batches(mesh_index) {
        if !mesh.materials[batch.material].is_visible() {
            continue;
        }
        let mut material = convert_material(mesh, &own_materials[batch.material], images);
        if let Some(eye) = batch.eye
            && scene.rig.eyes[eye].iris.is_some()
        {
            material = material.map_pictures(|_| None);
            material.color = None;
            material.texture = Some(images.add(ImageSource::Iris { eye }));
            material.sampling = Sampling::default();
            material.roughness = EYE_ROUGHNESS;
            set_iris_uvs(
                &mut surface,
                &geometry.positions,
                &batch,
                scene.rig.eyes[eye].center,
            );
        }
        add_group(&mut surface, &batch, &material.name);
        materials.push(material);
    }
    ModelMesh {
        name: mesh.name.clone(),
        surface,
        materials,
        binding: Some(mesh.binding.clone()),
        shapes: shapes_of(scene, mesh, animation),
    }
}

fn convert_material(mesh: &Mesh, source: &rig::Material, images: &mut Images) -> Material<usize> {
    let mut material =
        source.map_pictures(|picture| Some(images.add(ImageSource::Texture(picture.clone()))));
    material.color = Some(source.color_on(&mesh.geometry));
    if source.is_solid() {
        material.alpha = Alpha::Ignore;
    } else if source.opacity < 1.0 {
        material.alpha = Alpha::Blend;
    }
    material
}

fn set_iris_uvs(surface: &mut Surface, rest: &[Vec3], eyeball: &Batch, center: Vec3) {
    surface.uvs.resize(surface.points.len(), Vec2::ZERO);
    for &vertex in eyeball.triangles.as_flattened() {
        surface.uvs[vertex as usize] = iris_uv(rest[vertex as usize] - center);
    }
}

fn add_group(surface: &mut Surface, batch: &Batch, material_name: &str) {
    let corner = |point| Corner {
        point,
        normal: Some(point),
        uv: None,
    };
    let first_face = surface.faces.len();
    for triangle in &batch.triangles {
        surface.faces.push(triangle.map(corner));
    }
    surface.groups.push(Group {
        material: Some(material_name.to_owned()),
        faces: first_face..surface.faces.len(),
    });
}

/// The mesh's targets. After them come the two halves of any target that the animation drives on
/// one side, as shapes of their own.
fn shapes_of(scene: &Scene, mesh: &Mesh, animation: &Baked) -> Vec<NamedShape> {
    let named = |channel: ChannelId, shape| NamedShape {
        rest_weight: scene.channels[channel].rest,
        ..NamedShape::new(scene.channels[channel].name.clone(), shape)
    };
    let is_driven = |channel: ChannelId| {
        animation.weights[&scene.channels[channel].name]
            .iter()
            .any(|&weight| weight != 0.0)
    };

    let mut shapes = Vec::new();
    for target in &mesh.targets {
        shapes.push(named(target.target, scaled_shape(&target.deltas, |_| 1.0)));
    }
    let midline = scene.rig.midline();
    for target in &mesh.targets {
        if let Some(halves) = scene.channels.halves(target.target)
            && (is_driven(halves.left) || is_driven(halves.right))
        {
            for side in Side::BOTH {
                let fraction_of =
                    |vertex: usize| midline.fraction(side, mesh.geometry.positions[vertex].x);
                shapes.push(named(
                    halves[side],
                    scaled_shape(&target.deltas, fraction_of),
                ));
            }
        }
    }
    shapes
}

/// The deltas, each multiplied by its vertex's fraction.
fn scaled_shape(deltas: &Deltas, fraction_of: impl Fn(usize) -> f32) -> Shape {
    let mut shape = Shape::default();
    for delta in &deltas.list {
        let fraction = fraction_of(delta.vertex as usize);
        push_unless_zero(
            &mut shape.position_deltas,
            delta.vertex,
            delta.position * fraction,
        );
        push_unless_zero(
            &mut shape.normal_deltas,
            delta.vertex,
            delta.normal * fraction,
        );
    }
    shape
}

fn push_unless_zero(list: &mut Vec<IndexedDelta>, index: u32, delta: Vec3) {
    if delta != Vec3::ZERO {
        list.push(IndexedDelta { index, delta });
    }
}
