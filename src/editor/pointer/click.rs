//! Handles a click on the picture, which places a pin or marks a landmark.

use egui::Pos2;
use glam::Vec3;

use super::viewport::Viewport;
use crate::deform::{MeshPoint, Picker, Ray};
use crate::editor::request::{Save, ShellRequest};
use crate::editor::session::{Marking, Session, Stage, Tool};

/// How near to a drawn joint a click must be to select it, in points.
const JOINT_REACH: f32 = 54.0;

/// Selects the joint under the cursor and pins the vertex there. A click beside the face deselects
/// the pin.
pub fn click(session: &mut Session, viewport: &Viewport, position: Pos2) {
    let point = point_under(session, viewport, position);
    if let Some(marking) = session.tools.marking.take() {
        mark(session, marking, point);
        return;
    }
    let scene = session.stage.scene();
    let mut joint = point.map(|point| point.main_joint(scene));
    if session.display.style.shows_skeleton(scene) {
        let drawn_joints = posable_joints(&session.stage);
        joint = viewport
            .nearest(position, JOINT_REACH, drawn_joints)
            .or(joint);
    }
    if let Some(channel) = joint.and_then(|joint| scene.channels.joint_ids(joint).next()) {
        session.tools.selected_channel = Some(channel);
        session.notices.say(&scene.channels[channel].name);
    }

    // A pin cannot pose a mesh that has no targets.
    let can_be_dragged = |point: &MeshPoint| {
        session.tools.tool == Tool::Sculpt || !scene.rig.meshes[point.mesh].targets.is_empty()
    };
    session.posing.pin(point.filter(can_be_dragged));
}

/// Marks the next landmark. After the last, they are all saved.
fn mark(session: &mut Session, mut marking: Marking, point: Option<MeshPoint>) {
    if let Some(point) = point {
        marking.add(&session.stage.scene().rig, point);
    }
    if let Some(prompt) = marking.prompt() {
        session.notices.report(Ok(prompt));
        session.tools.marking = Some(marking);
    } else {
        let Marking { mesh, vertices } = marking;
        session.ask_shell(ShellRequest::Save(Save::Landmarks { mesh, vertices }));
    }
}

fn point_under(session: &Session, viewport: &Viewport, position: Pos2) -> Option<MeshPoint> {
    let camera = viewport.camera;
    let under_cursor = camera.unproject(viewport.to_picture(position), camera.target);
    let ray = Ray::towards(camera.eye, under_cursor);
    let hidden = &session.display.style.hidden;
    let picker = Picker::new(session.stage.scene(), session.stage.pose(), hidden);
    match session.tools.tool {
        // A pin that went between parted lips would land on the teeth. Only a sculptor wants that.
        Tool::Pose => picker.pick_skin(ray),
        Tool::Sculpt => picker.pick(ray),
    }
}

/// Each joint that has a channel, with its world position, or its box's centre if it has a box.
fn posable_joints(stage: &Stage) -> Vec<(usize, Vec3)> {
    let mut joints = Vec::new();
    for (index, joint) in stage.scene().rig.skeleton.joints.iter().enumerate() {
        if joint.freedom_count > 0 {
            let corners = joint.box_corners;
            let centre = corners.map_or(Vec3::ZERO, |[min, max]| min.midpoint(max));
            let to_world = stage.pose().world_matrices[index];
            joints.push((index, to_world.transform_point3(centre)));
        }
    }
    joints
}
