//! Handles the drag of a pin, which either solves for the targets' weights or sculpts the mesh.

use glam::{Vec2, Vec3};

use crate::deform::{MeshPoint, PinDrag, Stroke};
use crate::editor::session::{Session, Tool};
use crate::motion::NamedValues;

/// A channel is not held for a change smaller than this, which would not be seen but would be keyed.
const MIN_WEIGHT_CHANGE: f32 = 0.01;

pub struct PinGesture {
    /// Where the pin was in the scene, and the cursor in the picture, when the drag began.
    pin_start: Vec3,
    cursor_start: Vec2,
    effect: Effect,
}

enum Effect {
    Pose(WeightDrag),
    Sculpt(Stroke),
}

struct WeightDrag {
    solver: PinDrag,
    /// Each channel's value, and the channels that were held, when the drag began.
    start_weights: Vec<f32>,
    start_held: NamedValues,
}

impl PinGesture {
    /// Selects the pin and pauses the clock. `None`, with a message, if it cannot be dragged.
    pub fn start(session: &mut Session, pin: MeshPoint, cursor_start: Vec2) -> Option<Self> {
        session.posing.selected_pin = Some(pin);
        session.clock.is_playing = false;
        let pin_start = session.stage.position_of(pin);
        let effect = match session.tools.tool {
            Tool::Pose => Effect::Pose(WeightDrag::start(session, pin, pin_start)),
            Tool::Sculpt => Effect::Sculpt(start_stroke(session, pin)?),
        };
        Some(Self {
            pin_start,
            cursor_start,
            effect,
        })
    }

    /// The pin moves as the cursor has, in the plane that faces the camera.
    pub fn follow_cursor(&self, session: &mut Session) {
        let camera = session.display.camera();
        let offset = camera.unproject(session.display.cursor, self.pin_start)
            - camera.unproject(self.cursor_start, self.pin_start);
        let scene = session.stage.scene();
        match &self.effect {
            Effect::Sculpt(stroke) => session.posing.set_sculpt(stroke.drag(scene, offset)),
            Effect::Pose(drag) => {
                session.posing.hold_only(drag.start_held.clone());
                for solved in drag.solver.solve(offset, session.tools.damping) {
                    let change = solved.weight - drag.start_weights[solved.channel];
                    if change.abs() > MIN_WEIGHT_CHANGE {
                        session.posing.hold(scene, solved.channel, solved.weight);
                    }
                }
            }
        }
    }
}

impl WeightDrag {
    fn start(session: &Session, dragged: MeshPoint, position: Vec3) -> Self {
        let (scene, pose) = (session.stage.scene(), session.stage.pose());
        let manual_pose = session.posing.current();
        let mut pins = vec![dragged];
        pins.extend(manual_pose.pins.iter().filter(|&&pin| pin != dragged));
        let weights = session.resolved_values();
        let line_of_sight = (position - session.display.camera().eye).normalize_or_zero();
        Self {
            solver: PinDrag::new(scene, pose, &weights, &pins, line_of_sight),
            start_weights: weights,
            start_held: manual_pose.held.clone(),
        }
    }
}

fn start_stroke(session: &mut Session, pin: MeshPoint) -> Option<Stroke> {
    let (scene, pose) = (session.stage.scene(), session.stage.pose());
    let sculpt = session.posing.current().sculpt.as_ref();
    if let Some(sculpt) = sculpt.filter(|sculpt| sculpt.mesh != pin.mesh) {
        let name = &scene.rig.meshes[sculpt.mesh].name;
        session.notices.say(format!(
            "a target can move only one mesh: save or reset the sculpt on `{name}` first"
        ));
        return None;
    }
    let radius = session.tools.sculpt_radius(scene);
    Some(Stroke::new(scene, pose, sculpt, pin, radius))
}
