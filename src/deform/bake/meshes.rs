//! Converts a rig's meshes for export: into triangles in groups, with materials and shapes.

use glam::{Vec2, Vec3};
use indexmap::IndexSet;

use super::images::{ImageSource, iris_uv};
use super::texture_tint::TextureTint;
use crate::deform::blend::at_rest;
use crate::error::Result;
use crate::facs::Side;
use crate::formats::model::gltf::Baked;
use crate::model::{
    Alpha, Corner, EncodedImage, IndexedDelta, Material, ModelMesh, NamedShape, Sampling, Shape,
    Surface,
};
use crate::rig::{self, Batch, Delta, Deltas, Mesh};
use crate::scene::{ChannelId, Person, Scene};

/// An eyeball is wet, and so glossy.
const EYE_ROUGHNESS: f32 = 0.1;

pub struct MeshConverter<'a> {
    scene: &'a Scene,
    person: &'a Person,
    animation: &'a Baked,
    texture_tint: TextureTint<'a>,
    /// The images that the materials so far refer to, in the order of first use.
    images: IndexSet<ImageSource>,
}

impl<'a> MeshConverter<'a> {
    /// `values` are those of the pose whose materials are exported.
    pub fn new(
        scene: &'a Scene,
        person: &'a Person,
        values: &'a [f32],
        animation: &'a Baked,
    ) -> Self {
        Self {
            scene,
            person,
            animation,
            texture_tint: TextureTint::new(scene, person).showing(values),
            images: IndexSet::new(),
        }
    }

    /// Each vertex becomes a point of its own. Triangles whose material is hidden are left out.
    pub fn convert(&mut self, mesh_index: usize) -> ModelMesh {
        let rig = &self.scene.rig;
        let mesh = &rig.meshes[mesh_index];
        let mut rest = at_rest(self.scene, mesh_index, self.person);
        if !mesh.identity_shapes.is_empty() {
            rest.normalize_normals();
        }
        let mut surface = Surface {
            points: rest.positions,
            normals: rest.normals,
            uvs: mesh.geometry.uvs.clone(),
            colors: mesh.geometry.colors.clone(),
            ..Surface::default()
        };
        let tinted = self.texture_tint.materials_of(mesh);
        let mut materials = Vec::new();
        for batch in rig.batches(mesh_index) {
            if !tinted[batch.material].is_visible() {
                continue;
            }
            let mut material = self.convert_material(mesh, &tinted[batch.material]);
            if let Some(eye) = batch.eye.filter(|&eye| rig.eyes[eye].iris.is_some()) {
                material = material.convert_maps(|_| None);
                material.color = None;
                material.texture = Some(self.images.insert_full(ImageSource::Iris { eye }).0);
                material.sampling = Sampling::default();
                material.roughness = EYE_ROUGHNESS;
                set_iris_uvs(&mut surface, mesh, &batch, rig.eyes[eye].center);
            }
            add_group(&mut surface, &batch, &material.name);
            materials.push(material);
        }
        ModelMesh {
            name: mesh.name.clone(),
            surface,
            materials,
            binding: Some(mesh.binding.clone()),
            shapes: shapes_of(self.scene, mesh, self.animation),
        }
    }

    pub fn encode_images(&self) -> Result<Vec<EncodedImage>> {
        let encode = |image: &ImageSource| image.encode(&self.scene.rig, self.person);
        self.images.iter().map(encode).collect()
    }

    fn convert_material(&mut self, mesh: &Mesh, source: &rig::Material) -> Material<usize> {
        let mut index_of = |texture| self.images.insert_full(ImageSource::Texture(texture)).0;
        let mut material = source.convert_maps(|texture| Some(index_of(texture.clone())));
        material.color = Some(source.color_on(&mesh.geometry));
        if source.is_solid() {
            material.alpha = Alpha::Ignore;
        } else if source.opacity < 1.0 {
            material.alpha = Alpha::Blend;
        }
        material
    }
}

fn set_iris_uvs(surface: &mut Surface, mesh: &Mesh, eyeball: &Batch, center: Vec3) {
    surface.uvs.resize(surface.points.len(), Vec2::ZERO);
    for &vertex in eyeball.triangles.as_flattened() {
        surface.uvs[vertex as usize] = iris_uv(mesh.geometry.positions[vertex as usize] - center);
    }
}

fn add_group(surface: &mut Surface, batch: &Batch, material_name: &str) {
    let corner = |point| Corner::of_vertex(point, true, false);
    for triangle in &batch.triangles {
        surface.faces.push(triangle.map(corner));
    }
    surface.end_group(Some(material_name));
}

/// The mesh's targets. After them come the two halves of any target that the animation drives on
/// one side, as shapes of their own.
fn shapes_of(scene: &Scene, mesh: &Mesh, animation: &Baked) -> Vec<NamedShape> {
    let named = |channel: ChannelId, shape| NamedShape {
        rest_weight: scene.channels[channel].rest,
        ..NamedShape::new(scene.channels[channel].name.clone(), shape)
    };
    let is_driven = |channel: ChannelId| {
        let weights = &animation.weights[&scene.channels[channel].name];
        weights.iter().any(|&weight| weight != 0.0)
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
                let fraction = |at: usize| midline.fraction(side, mesh.geometry.positions[at].x);
                shapes.push(named(halves[side], scaled_shape(&target.deltas, fraction)));
            }
        }
    }
    shapes
}

/// The deltas, each multiplied by its vertex's fraction.
fn scaled_shape(deltas: &Deltas, fraction_of: impl Fn(usize) -> f32) -> Shape {
    let scaled = |vector_of: fn(&Delta) -> Vec3| {
        let all = deltas.list.iter().map(|delta| IndexedDelta {
            index: delta.vertex,
            delta: vector_of(delta) * fraction_of(delta.vertex as usize),
        });
        all.filter(|scaled| scaled.delta != Vec3::ZERO).collect()
    };
    Shape {
        position_deltas: scaled(|delta| delta.position),
        normal_deltas: scaled(|delta| delta.normal),
    }
}
