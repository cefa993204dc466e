//! A click on the picture, which places a pin or marks a landmark.

use egui::Pos2;
use glam::Vec3;

use super::viewport::Viewport;
use crate::deform::{MeshPoint, Picker, Ray};
use crate::viewer::save;
use crate::viewer::session::{Session, Tool};

/// In points: how near to a drawn joint a click must be to select it.
const JOINT_REACH: f32 = 54.0;

/// Selects the joint under the cursor and pins the vertex there. A click beside the face deselects
/// the pin.
pub fn click(session: &mut Session, viewport: Viewport, position: Pos2) {
    let point = point_under(session, viewport, position);
    if session.marking.is_some() {
        mark(session, point);
        return;
    }
    let carrying_joint = point.map(|point| point.main_joint(&session.scene));
    if let Some(joint) = drawn_joint_near(session, viewport, position).or(carrying_joint) {
        select_joint(session, joint);
    }

    session.selected_pin = point.filter(|&point| can_be_dragged(session, point));
    let pins = &mut session.history.current.pins;
    if let Some(pin) = session.selected_pin
        && !pins.contains(&pin)
    {
        pins.push(pin);
    }
}

/// The last landmark saves them all.
fn mark(session: &mut Session, point: Option<MeshPoint>) {
    let mut marking = session.marking.take().unwrap_or_default();
    if let Some(point) = point {
        marking.add(&session.scene.rig, point);
    }
    if let Some(prompt) = marking.prompt() {
        session.notices.report(Ok(prompt));
        session.marking = Some(marking);
    } else {
        let outcome = save::landmarks(session, &marking);
        session.notices.report(outcome);
    }
}

fn point_under(session: &Session, viewport: Viewport, position: Pos2) -> Option<MeshPoint> {
    let camera = session.camera();
    let under_cursor = camera.unproject(viewport.to_picture(position), camera.target);
    let ray = Ray::towards(camera.eye, under_cursor);
    let picker = Picker::new(&session.scene, &session.pose, &session.style.hidden);
    match session.tool {
        // A pin that went between parted lips would land on the teeth. A sculptor may mean to.
        Tool::Pose => picker.pick_skin(ray),
        Tool::Sculpt => picker.pick(ray),
    }
}

/// A pin cannot pose a mesh that has no targets.
fn can_be_dragged(session: &Session, point: MeshPoint) -> bool {
    session.tool == Tool::Sculpt || !session.scene.rig.meshes[point.mesh].targets.is_empty()
}

/// The posable joint that is drawn nearest to a click. A box is measured from its centre.
fn drawn_joint_near(session: &Session, viewport: Viewport, position: Pos2) -> Option<usize> {
    if !session.style.shows_skeleton(&session.scene) {
        return None;
    }
    let mut candidates = Vec::new();
    for (index, joint) in session.scene.rig.skeleton.joints.iter().enumerate() {
        if joint.freedom_count > 0 {
            let middle = joint
                .box_corners
                .map_or(Vec3::ZERO, |[min, max]| min.midpoint(max));
            candidates.push((
                index,
                session.pose.world_matrices[index].transform_point3(middle),
            ));
        }
    }
    viewport.nearest(session, position, JOINT_REACH, candidates)
}

/// Selects the joint's first channel, if it has any.
fn select_joint(session: &mut Session, joint: usize) {
    let channels = &session.scene.channels;
    if let Some(channel) = channels.joint_ids(joint).next() {
        session.selected_channel = Some(channel);
        session.notices.say(&channels[channel].name);
    }
}
