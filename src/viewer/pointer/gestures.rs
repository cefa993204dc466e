//! Tells clicks, orbits, pans and pin drags apart, from the presses and moves of the mouse.

use egui::{Pos2, Rect};

use super::click::click;
use super::pin_drag::PinGesture;
use super::pin_marks;
use super::viewport::Viewport;
use crate::deform::MeshPoint;
use crate::viewer::session::Session;

/// In points: how near to a pin a press must be to grab it.
const PIN_REACH: f32 = 9.0;
/// In points: how far the mouse may stray during a click.
const CLICK_SLACK: f32 = 4.0;

pub struct Pointer {
    pub viewport: Viewport,
    /// In points.
    pub position: Pos2,
    gesture: Option<Gesture>,
}

enum Gesture {
    /// The press becomes a click, unless the mouse moves and makes it an orbit.
    Pressed {
        at: Pos2,
    },
    Orbit,
    Pan,
    Pin(Box<PinGesture>),
}

impl Default for Pointer {
    fn default() -> Self {
        Self {
            viewport: Viewport {
                area: Rect::NOTHING,
            },
            position: Pos2::ZERO,
            gesture: None,
        }
    }
}

impl Pointer {
    pub fn is_busy(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn is_over_picture(&self) -> bool {
        self.viewport.area.contains(self.position)
    }

    /// Ends any gesture without its result. A drag cannot outlive the scene that it began on.
    pub fn cancel(&mut self) {
        self.gesture = None;
    }

    pub fn start_pan(&mut self) {
        self.gesture = Some(Gesture::Pan);
    }

    /// Handles a press of the main button.
    pub fn press(&mut self, session: &mut Session) {
        let Some(pin) = self.pin_in_reach(session) else {
            self.gesture = Some(Gesture::Pressed { at: self.position });
            return;
        };
        let gesture = PinGesture::start(session, pin, self.viewport.to_picture(self.position));
        self.gesture = gesture.map(|gesture| Gesture::Pin(Box::new(gesture)));
    }

    pub fn move_to(&mut self, session: &mut Session, position: Pos2) {
        let mut previous = self.position;
        self.position = position;
        if let Some(Gesture::Pressed { at }) = self.gesture
            && at.distance(position) > CLICK_SLACK
        {
            self.gesture = Some(Gesture::Orbit);
            previous = at;
        }

        session.cursor = self.viewport.to_picture(position);
        let step = session.cursor - self.viewport.to_picture(previous);
        let camera = session.camera();
        match &self.gesture {
            None | Some(Gesture::Pressed { .. }) => {}
            Some(Gesture::Orbit) => session.orbit.turn(step, &camera),
            Some(Gesture::Pan) => session.orbit.pan(step, &camera),
            Some(Gesture::Pin(gesture)) => gesture.follow_cursor(session),
        }
    }

    pub fn release(&mut self, session: &mut Session) {
        if let Some(Gesture::Pressed { at }) = self.gesture.take() {
            click(session, self.viewport, at);
        }
    }

    pub fn paint_pins(&self, context: &egui::Context, session: &Session) {
        let is_dragging = matches!(self.gesture, Some(Gesture::Pin(_)));
        pin_marks::paint(
            context,
            session,
            self.viewport,
            is_dragging.then_some(self.position),
        );
    }

    fn pin_in_reach(&self, session: &Session) -> Option<MeshPoint> {
        let pins = session.history.current.pins.iter();
        let with_places = pins.map(|&pin| (pin, pin.position(&session.scene, &session.pose)));
        self.viewport
            .nearest(session, self.position, PIN_REACH, with_places)
    }
}
