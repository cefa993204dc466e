//! The mouse over the picture: orbiting, and placing and dragging pins.

use egui::{Color32, Pos2, Rect};
use glam::{Vec2, Vec3};

use super::session::{Session, Tool};
use crate::deform::{Grab, Picker, Ray, Spot, Stroke};
use crate::motion::{self, NamedValues};

/// In points: how near a press must be to a pin, and how far a click may stray.
const REACH: f32 = 9.0;
const CLICK_SLACK: f32 = 4.0;

pub const PIN: Color32 = Color32::from_rgb(40, 200, 255);
pub const HELD: Color32 = Color32::from_rgb(255, 170, 50);

pub struct Pointer {
    /// Where the picture is in the window, in points.
    pub picture: Rect,
    pub position: Pos2,
    gesture: Option<Gesture>,
}

enum Gesture {
    /// A click, unless it goes on to become an orbit.
    Pressed(Pos2),
    Orbit,
    Pan,
    /// `anchor` is where the pin was, and `from` where the cursor was, when it was grabbed.
    Drag {
        anchor: Vec3,
        from: Vec2,
        effect: Box<Effect>,
    },
}

enum Effect {
    Solve {
        grab: Grab,
        weights: Vec<f32>,
        held_before: NamedValues,
    },
    Sculpt(Stroke),
}

impl Default for Pointer {
    fn default() -> Self {
        Self {
            picture: Rect::NOTHING,
            position: Pos2::ZERO,
            gesture: None,
        }
    }
}

impl Pointer {
    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    /// A drag refers to the scene that it began on.
    pub fn cancel(&mut self) {
        self.gesture = None;
    }

    pub fn press(&mut self, session: &mut Session, pans: bool) {
        let gap = |pin: &Spot| {
            self.place_of(session, *pin)
                .map_or(f32::MAX, |place| place.distance(self.position))
        };
        let nearest = session
            .hands
            .now
            .pins
            .iter()
            .copied()
            .filter(|pin| gap(pin) <= REACH)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        self.gesture = match nearest {
            _ if pans => Some(Gesture::Pan),
            Some(pin) => self.grab(session, pin),
            None => Some(Gesture::Pressed(self.position)),
        };
    }

    fn grab(&self, session: &mut Session, pin: Spot) -> Option<Gesture> {
        let scene = session.scene.clone();
        session.selected_pin = Some(pin);
        session.clock.is_playing = false;
        let anchor = pin.position(&scene, &session.pose);
        let effect = match (session.tool, &session.hands.now.sculpt) {
            (Tool::Pose, _) => {
                let others = session
                    .hands
                    .now
                    .pins
                    .iter()
                    .copied()
                    .filter(|&other| other != pin);
                let pins: Vec<_> = std::iter::once(pin).chain(others).collect();
                let weights = motion::resolve(&scene, session.clock.time, &session.overrides());
                let grab = Grab::new(
                    &scene,
                    &session.pose,
                    &weights,
                    &pins,
                    (anchor - session.camera().eye).normalize_or_zero(),
                );
                Effect::Solve {
                    grab,
                    weights,
                    held_before: session.hands.now.held.clone(),
                }
            }
            (Tool::Sculpt, Some(sculpt)) if sculpt.mesh != pin.mesh => {
                session.notices.say(format!(
                    "a target is on one mesh: save or reset the sculpt on `{}` first",
                    scene.rig.meshes[sculpt.mesh].name
                ));
                return None;
            }
            (Tool::Sculpt, sculpt) => Effect::Sculpt(Stroke::new(
                &scene,
                &session.pose,
                sculpt.as_ref(),
                pin,
                session.radius * scene.rig.bounds().diagonal(),
            )),
        };
        Some(Gesture::Drag {
            anchor,
            from: self.spot(self.position),
            effect: Box::new(effect),
        })
    }

    pub fn move_to(&mut self, session: &mut Session, position: Pos2) {
        let mut before = std::mem::replace(&mut self.position, position);
        if let Some(Gesture::Pressed(start)) = self.gesture
            && start.distance(position) > CLICK_SLACK
        {
            (self.gesture, before) = (Some(Gesture::Orbit), start);
        }
        session.cursor = self.spot(position);
        let (camera, step) = (session.camera(), self.spot(position) - self.spot(before));
        match &self.gesture {
            None | Some(Gesture::Pressed(_)) => {}
            Some(Gesture::Orbit) => session.orbit.turn(step, &camera),
            Some(Gesture::Pan) => session.orbit.pan(step, &camera),
            Some(Gesture::Drag {
                anchor,
                from,
                effect,
            }) => {
                effect.apply(
                    session,
                    camera.unproject(self.spot(position), *anchor)
                        - camera.unproject(*from, *anchor),
                );
            }
        }
    }

    pub fn release(&mut self, session: &mut Session) {
        if let Some(Gesture::Pressed(place)) = self.gesture.take() {
            self.click(session, place);
        }
    }

    fn click(&self, session: &mut Session, place: Pos2) {
        let (scene, camera) = (session.scene.clone(), session.camera());
        let direction =
            (camera.unproject(self.spot(place), camera.target) - camera.eye).normalize_or_zero();
        let ray = Ray {
            origin: camera.eye,
            direction,
        };
        let picker = Picker::new(&scene, &session.pose, &session.style.hidden);
        let hit = match session.tool {
            Tool::Pose => picker.pick_outside(ray),
            Tool::Sculpt => picker.pick(ray),
        };
        let drawn_joint = || {
            let gaps =
                session
                    .pose
                    .world_matrices
                    .iter()
                    .enumerate()
                    .filter_map(|(joint, matrix)| {
                        let middle = scene.rig.skeleton.joints[joint]
                            .box_corners
                            .map_or(Vec3::ZERO, |[a, b]| a.midpoint(b));
                        Some((
                            joint,
                            self.place(session, matrix.transform_point3(middle))?
                                .distance(place),
                        ))
                    });
            let near = gaps.filter(|&(joint, gap)| {
                gap < 6.0 * REACH && !scene.channels.freedoms[joint].is_empty()
            });
            near.min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(joint, _)| joint)
        };
        let carrier = hit.map(|spot| {
            scene.rig.skeleton.bones[scene.rig.meshes[spot.mesh]
                .binding
                .main_bone(spot.point as usize) as usize]
                .joint
        });
        let joint = if session.style.shows_skeleton(&scene) {
            drawn_joint().or(carrier)
        } else {
            carrier
        };
        if let Some(channel) = joint.and_then(|joint| scene.channels.freedoms[joint].clone().next())
        {
            session.selected = Some(channel);
            session.notices.say(&scene.channels[channel].name);
        }
        // A pin could not pose a mesh with no targets.
        session.selected_pin = hit.filter(|pin| {
            session.tool == Tool::Sculpt || !scene.rig.meshes[pin.mesh].targets.is_empty()
        });
        if let Some(pin) = session
            .selected_pin
            .filter(|pin| !session.hands.now.pins.contains(pin))
        {
            session.hands.now.pins.push(pin);
        }
    }

    /// From (0, 0) at the picture's top left to (1, 1).
    pub fn spot(&self, place: Pos2) -> Vec2 {
        let share = (place - self.picture.min) / self.picture.size().max(egui::Vec2::splat(1.0));
        Vec2::new(share.x, share.y)
    }

    fn place(&self, session: &Session, point: Vec3) -> Option<Pos2> {
        session
            .camera()
            .project(point)
            .map(|spot| self.picture.lerp_inside(egui::vec2(spot.x, spot.y)))
    }

    fn place_of(&self, session: &Session, pin: Spot) -> Option<Pos2> {
        self.place(session, pin.position(&session.scene, &session.pose))
    }

    pub fn paint(&self, context: &egui::Context, session: &Session) {
        let painter = context
            .layer_painter(egui::LayerId::background())
            .with_clip_rect(self.picture);
        for &pin in &session.hands.now.pins {
            let Some(place) = self.place_of(session, pin) else {
                continue;
            };
            let is_selected = session.selected_pin == Some(pin);
            if is_selected && matches!(self.gesture, Some(Gesture::Drag { .. })) {
                painter.line_segment([place, self.position], (1.0, Color32::WHITE));
            }
            if is_selected && session.tool == Tool::Sculpt {
                let up = session.camera().view().inverse().transform_vector3(Vec3::Y);
                let edge = pin.position(&session.scene, &session.pose)
                    + up * session.radius * session.scene.rig.bounds().diagonal();
                painter.circle_stroke(
                    place,
                    self.place(session, edge)
                        .map_or(0.0, |edge| edge.distance(place)),
                    (1.0, HELD),
                );
            }
            painter.circle(
                place,
                5.0,
                if is_selected { HELD } else { PIN },
                (1.5, Color32::BLACK),
            );
        }
    }
}

impl Effect {
    fn apply(&self, session: &mut Session, offset: Vec3) {
        /// A change smaller than a slider shows does not take a channel over.
        const LEAST_CHANGE: f32 = 0.002;
        match self {
            Self::Solve {
                grab,
                weights,
                held_before,
            } => {
                session.hands.now.held = held_before.clone();
                for (target, weight) in grab.solve(offset, session.damping) {
                    if (weight - weights[target]).abs() > LEAST_CHANGE {
                        session.hold(target, weight);
                    }
                }
            }
            Self::Sculpt(stroke) => {
                session.hands.now.sculpt = Some(stroke.drag(&session.scene, offset))
            }
        }
    }
}
