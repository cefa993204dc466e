//! A scene and its poses as a plain model and animation, for other programs: only joints, skins and targets.

use std::collections::HashMap;

use glam::{Mat4, Vec2, Vec3};
use image::{Rgba, RgbaImage};
use indexmap::IndexSet;

use crate::curve::smoothstep;
use crate::error::{Error, Result};
use crate::facs::Side;
use crate::formats::media::picture::Still;
use crate::formats::model::gltf::Baked;
use crate::limits;
use crate::model::{
    Alpha, Bone, Corner, EncodedImage, Group, IndexedDelta, Material, Model, ModelMesh, NamedShape,
    Shape, Surface,
};
use crate::motion::Pose;
use crate::rig::{AimedPart, Deltas, Iris, Skeleton, Texture};
use crate::scene::{ChannelKind, Scene};
use crate::shared::Shared;

pub fn bake(scene: &Scene, frames: impl Iterator<Item = (f64, Pose)>) -> Result<(Model, Baked)> {
    let (skeleton, channels) = (&scene.rig.skeleton, scene.channels.all());
    // The joints that the scene adds for the head and eyes lie at the origin; an animator wants them at their pivots.
    let mut shifts = vec![Mat4::IDENTITY; skeleton.joints.len()];
    let mut joints = skeleton.joints.clone();
    for aim in skeleton
        .aims
        .iter()
        .filter(|aim| skeleton.joints[aim.joint].freedom_count == 0)
    {
        shifts[aim.joint] = Mat4::from_translation(aim.to_pivot.inverse().w_axis.truncate());
        if (aim.joint, aim.part) == (Skeleton::ROOT, AimedPart::Head) {
            joints[aim.joint].name = "head".into();
        }
    }
    let shifted = |joint: usize, local: Mat4| {
        skeleton.joints[joint]
            .parent
            .map_or(Mat4::IDENTITY, |parent| shifts[parent].inverse())
            * local
            * shifts[joint]
    };
    for (index, joint) in joints.iter_mut().enumerate() {
        joint.rest.translation = shifted(index, joint.rest.matrix()).w_axis.truncate();
    }
    let bones = skeleton
        .bones
        .iter()
        .map(|bone| Bone {
            inverse_bind: shifts[bone.joint].inverse() * bone.inverse_bind,
            ..*bone
        })
        .collect();

    let weighted: Vec<_> = (0..channels.len())
        .filter(|&id| {
            matches!(
                channels[id].kind,
                ChannelKind::Target | ChannelKind::Half { .. }
            )
        })
        .collect();
    let mut baked = Baked {
        times: Vec::new(),
        joints: vec![Vec::new(); joints.len()],
        weights: HashMap::new(),
    };
    for (time, pose) in frames {
        limits::ELEMENTS
            .check(baked.times.len() * (16 * joints.len() + weighted.len()))
            .map_err(|error| error.help("lower --to or --fps"))?;
        baked.times.push(time as f32);
        baked
            .joints
            .iter_mut()
            .enumerate()
            .for_each(|(joint, frames)| frames.push(shifted(joint, pose.local_matrices[joint])));
        weighted.iter().for_each(|&id| {
            baked
                .weights
                .entry(channels[id].name.clone())
                .or_default()
                .push(pose.values[id])
        });
    }

    let mut paints = IndexSet::new();
    let meshes = (0..scene.rig.meshes.len())
        .map(|mesh| convert(scene, mesh, &baked, &mut paints))
        .filter(|mesh| !mesh.materials.is_empty())
        .collect();
    let pictures = paints
        .iter()
        .map(|paint| paint.picture(scene))
        .collect::<Result<_>>()?;
    Ok((
        Model {
            meshes,
            joints,
            bones,
            images: pictures,
            ..Model::default()
        },
        baked,
    ))
}

#[derive(PartialEq, Eq, Hash)]
enum Paint {
    Texture(Shared<Texture>),
    /// By eye.
    Iris(usize),
}

fn convert(scene: &Scene, index: usize, baked: &Baked, paints: &mut IndexSet<Paint>) -> ModelMesh {
    let mesh = &scene.rig.meshes[index];
    let geometry = &mesh.geometry;
    let mut surface = Surface {
        points: geometry.positions.clone(),
        normals: geometry.normals.clone(),
        uvs: geometry.uvs.clone(),
        colors: geometry.colors.clone(),
        ..Surface::default()
    };
    let mut materials = Vec::new();
    for crate::rig::Batch {
        material: part,
        eye,
        triangles,
    } in scene
        .rig
        .batches(index)
        .into_iter()
        .filter(|batch| mesh.materials[batch.material].opacity > 0.0)
    {
        let source = &mesh.materials[part];
        let is_solid = !source.has_holes() && source.opacity == 1.0;
        let mut material = Material {
            color: Some(source.color_on(geometry)),
            alpha: if is_solid {
                Alpha::Ignore
            } else if source.opacity < 1.0 {
                Alpha::Blend
            } else {
                source.alpha
            },
            ..source.with_texture(
                source
                    .texture
                    .clone()
                    .map(|texture| paints.insert_full(Paint::Texture(texture)).0),
            )
        };
        if let Some(eye) = eye.filter(|&eye| scene.rig.eyes[eye].iris.is_some()) {
            (material.color, material.texture, material.roughness) =
                (None, Some(paints.insert_full(Paint::Iris(eye)).0), 0.1);
            surface.uvs.resize(surface.points.len(), Vec2::ZERO);
            for &vertex in triangles.as_flattened() {
                let direction = (surface.points[vertex as usize] - scene.rig.eyes[eye].center)
                    .normalize_or(Vec3::Z);
                let front = if direction.z > 0.0 {
                    direction.truncate()
                } else {
                    direction.truncate().normalize_or(Vec2::X)
                };
                surface.uvs[vertex as usize] = 0.5 + Vec2::new(0.5, -0.5) * front;
            }
        }
        let first = surface.faces.len();
        triangles.iter().for_each(|triangle| {
            surface.faces.push(triangle.map(|point| Corner {
                point,
                normal: Some(point),
                uv: None,
            }))
        });
        surface.groups.push(Group {
            material: Some(material.name.clone()),
            faces: first..surface.faces.len(),
        });
        materials.push(material);
    }

    let shape = |channel: usize, deltas: &Deltas, share: &dyn Fn(f32) -> f32| {
        let scaled = |pick: fn(&crate::rig::Delta) -> Vec3| {
            let all = deltas.list.iter().map(|delta| {
                (
                    delta.vertex,
                    pick(delta) * share(geometry.positions[delta.vertex as usize].x),
                )
            });
            all.filter(|(_, change)| *change != Vec3::ZERO)
                .map(|(index, delta)| IndexedDelta { index, delta })
                .collect()
        };
        let channel = &scene.channels[channel];
        NamedShape {
            name: channel.name.clone(),
            rest_weight: channel.rest,
            shape: Shape {
                position_deltas: scaled(|delta| delta.position),
                normal_deltas: scaled(|delta| delta.normal),
            },
        }
    };
    let mut shapes: Vec<_> = mesh
        .targets
        .iter()
        .map(|crate::rig::MeshTarget { target, deltas }| shape(*target, deltas, &|_| 1.0))
        .collect();
    // A two-sided target that the animation drives by halves gets them as targets of their own.
    let midline = scene.rig.midline();
    let is_used = |half: &usize| {
        baked.weights[&scene.channels[*half].name]
            .iter()
            .any(|&weight| weight != 0.0)
    };
    for (halves, deltas) in
        mesh.targets
            .iter()
            .filter_map(|crate::rig::MeshTarget { target, deltas }| {
                Some((scene.channels.halves(*target)?, deltas))
            })
    {
        let half = |side: Side| {
            shape(halves[side], deltas, &|x| {
                if side == Side::Left {
                    midline.leftness(x)
                } else {
                    1.0 - midline.leftness(x)
                }
            })
        };
        shapes.extend(
            Side::BOTH
                .into_iter()
                .filter(|_| [halves.left, halves.right].iter().any(is_used))
                .map(half),
        );
    }
    ModelMesh {
        name: mesh.name.clone(),
        surface,
        materials,
        binding: Some(mesh.binding.clone()),
        shapes,
    }
}

impl Paint {
    fn picture(&self, scene: &Scene) -> Result<EncodedImage> {
        let as_png = |pixels: &RgbaImage| {
            let mut bytes = Vec::new();
            Still::Png
                .encode(&mut bytes, pixels)
                .map(|()| bytes)
                .map_err(Error::new)
        };
        Ok(match self {
            Self::Texture(texture) => EncodedImage {
                name: texture.name.clone(),
                bytes: texture
                    .encoded
                    .clone()
                    .map_or_else(|| as_png(&texture.pixels), Ok)?,
            },
            Self::Iris(eye) => EncodedImage {
                name: "iris".into(),
                bytes: as_png(&iris_texture(
                    scene.rig.eyes[*eye].iris.unwrap_or(Iris::DEFAULT),
                ))?,
            },
        })
    }
}

/// The eyeball from the front: a plainer likeness of what shaders/iris.glsl paints.
fn iris_texture(iris: Iris) -> RgbaImage {
    const SIDE: u32 = 512;
    RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let spot = (Vec2::new(x as f32, y as f32) * 2.0 / SIDE as f32 - 1.0)
            / iris.radius_degrees.to_radians().sin();
        let inside = |radius: f32, softness: f32| {
            smoothstep((0.5 + (radius - spot.length()) / (2.0 * softness)).into()) as f32
        };
        let ring = (iris.color * (1.05 + 0.3 * spot.y) * (0.35 + 0.65 * inside(0.92, 0.12)))
            .lerp(Vec3::splat(0.03), inside(0.42, 0.03));
        Rgba(
            (Vec3::splat(0.96).lerp(ring, inside(1.0, 0.035)).extend(1.0) * 255.0)
                .to_array()
                .map(|part| part as u8),
        )
    })
}
