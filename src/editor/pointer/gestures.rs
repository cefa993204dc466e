//! Tells clicks, orbits, pans and pin drags apart, from the presses and moves of the mouse.

use egui::{Pos2, Rect};

use super::click::click;
use super::pin_drag::PinGesture;
use super::pin_marks;
use super::viewport::Viewport;
use crate::editor::session::{DisplayState, Session};

/// How near to a pin a press must be to grab it, in points.
const PIN_REACH: f32 = 9.0;
/// How far the mouse may stray during a click, in points.
const CLICK_SLACK: f32 = 4.0;

pub struct Pointer {
    /// Where the picture and the cursor are in the window, in points.
    pub picture_area: Rect,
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
            picture_area: Rect::NOTHING,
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
        self.picture_area.contains(self.position)
    }

    /// Ends any gesture, with no click. Call it when the rig changes, as a drag refers to the old one.
    pub fn cancel(&mut self) {
        self.gesture = None;
    }

    pub fn start_pan(&mut self) {
        self.gesture = Some(Gesture::Pan);
    }

    /// Handles a press of the main button.
    pub fn press(&mut self, session: &mut Session) {
        let viewport = self.viewport(&session.display);
        let pins = session.posing.current().pins.iter();
        let pins = pins.map(|&pin| (pin, session.stage.position_of(pin)));
        let Some(pin) = viewport.nearest(self.position, PIN_REACH, pins) else {
            self.gesture = Some(Gesture::Pressed { at: self.position });
            return;
        };
        let gesture = PinGesture::start(session, pin, viewport.to_picture(self.position));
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

        let display = &mut session.display;
        let viewport = self.viewport(display);
        display.cursor = viewport.to_picture(position);
        let step = display.cursor - viewport.to_picture(previous);
        match &self.gesture {
            None | Some(Gesture::Pressed { .. }) => {}
            Some(Gesture::Orbit) => display.orbit.turn(step, &viewport.camera),
            Some(Gesture::Pan) => display.orbit.pan(step, &viewport.camera),
            Some(Gesture::Pin(gesture)) => gesture.follow_cursor(session),
        }
    }

    pub fn release(&mut self, session: &mut Session) {
        if let Some(Gesture::Pressed { at }) = self.gesture.take() {
            click(session, &self.viewport(&session.display), at);
        }
    }

    pub fn paint_pins(&self, context: &egui::Context, session: &Session) {
        let is_dragging = matches!(self.gesture, Some(Gesture::Pin(_)));
        let dragged_to = is_dragging.then_some(self.position);
        pin_marks::paint(
            context,
            session,
            &self.viewport(&session.display),
            dragged_to,
        );
    }

    fn viewport(&self, display: &DisplayState) -> Viewport {
        Viewport {
            area: self.picture_area,
            camera: display.camera(),
        }
    }
}
