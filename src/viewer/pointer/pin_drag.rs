//! The drag of a pin, which either solves for the targets' weights or sculpts the mesh.

use glam::{Vec2, Vec3};

use crate::deform::{MeshPoint, PinDrag, Stroke};
use crate::motion::{self, NamedValues};
use crate::viewer::session::{Session, Tool};

/// A change that is too small for a slider to show does not take a channel over.
const MIN_WEIGHT_CHANGE: f32 = 0.002;

pub struct PinGesture {
    /// Where the pin was in the scene, and the cursor in the picture, when the drag began.
    pin_start: Vec3,
    cursor_start: Vec2,
    effect: Effect,
}

enum Effect {
    Pose(Posing),
    Sculpt(Stroke),
}

struct Posing {
    solver: PinDrag,
    /// This and the next field are as they were when the drag began. The weights are indexed by
    /// channel.
    start_weights: Vec<f32>,
    start_held: NamedValues,
}

impl PinGesture {
    /// Selects the pin and pauses the clock. `None`, with a message, if it cannot be dragged.
    pub fn start(session: &mut Session, pin: MeshPoint, cursor: Vec2) -> Option<Self> {
        session.selected_pin = Some(pin);
        session.clock.is_playing = false;
        let pin_start = pin.position(&session.scene, &session.pose);
        let effect = match session.tool {
            Tool::Pose => Effect::Pose(Posing::start(session, pin, pin_start)),
            Tool::Sculpt => Effect::Sculpt(start_stroke(session, pin)?),
        };
        Some(Self {
            pin_start,
            cursor_start: cursor,
            effect,
        })
    }

    /// The pin moves as the cursor has, in the plane that faces the camera.
    pub fn follow_cursor(&self, session: &mut Session) {
        let camera = session.camera();
        let offset = camera.unproject(session.cursor, self.pin_start)
            - camera.unproject(self.cursor_start, self.pin_start);
        match &self.effect {
            Effect::Pose(posing) => posing.drag(session, offset),
            Effect::Sculpt(stroke) => {
                session.history.current.sculpt = Some(stroke.drag(&session.scene, offset))
            }
        }
    }
}

impl Posing {
    fn start(session: &Session, dragged: MeshPoint, position: Vec3) -> Self {
        let manual_pose = &session.history.current;
        let mut pins = vec![dragged];
        pins.extend(manual_pose.pins.iter().filter(|&&pin| pin != dragged));
        let weights = motion::resolve(&session.scene, session.clock.time, &session.overrides());
        let line_of_sight = (position - session.camera().eye).normalize_or_zero();
        Self {
            solver: PinDrag::new(
                &session.scene,
                &session.pose,
                &weights,
                &pins,
                line_of_sight,
            ),
            start_weights: weights,
            start_held: manual_pose.held.clone(),
        }
    }

    fn drag(&self, session: &mut Session, offset: Vec3) {
        session.history.current.held = self.start_held.clone();
        for solved in self.solver.solve(offset, session.damping) {
            if (solved.weight - self.start_weights[solved.channel]).abs() > MIN_WEIGHT_CHANGE {
                session.hold(solved.channel, solved.weight);
            }
        }
    }
}

fn start_stroke(session: &mut Session, pin: MeshPoint) -> Option<Stroke> {
    let sculpt = session.history.current.sculpt.as_ref();
    if let Some(sculpt) = sculpt
        && sculpt.mesh != pin.mesh
    {
        let name = &session.scene.rig.meshes[sculpt.mesh].name;
        session.notices.say(format!(
            "a target is on one mesh: save or reset the sculpt on `{name}` first"
        ));
        return None;
    }
    Some(Stroke::new(
        &session.scene,
        &session.pose,
        sculpt,
        pin,
        session.sculpt_radius(),
    ))
}
