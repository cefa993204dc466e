//! Takes the window's events, and routes each to the panel, the picture or the key table.

use egui::Pos2;
use miniquad::{EventHandler, KeyCode, KeyMods, MouseButton, window};

use super::app::App;
use crate::editor;
use crate::editor::keyboard::{self, Key, Keyboard};

pub struct Input {
    app: App,
    keyboard: Keyboard,
    /// Whether any event has come since the last frame.
    had_input: bool,
    /// A button that went down over the panel, and has not come up.
    held_in_panel: Option<MouseButton>,
    /// egui hit-tests a press at the pointer's last position in the frame, so on a slow frame a
    /// quick drag would miss its slider. Motion after a press is therefore queued until the next.
    motion_after_press: Option<Vec<Pos2>>,
    /// The system's input method would take the letter keys, so it is on only in a text field.
    is_input_method_on: bool,
}

impl Input {
    pub fn new(app: App) -> Self {
        Self {
            app,
            keyboard: Keyboard::default(),
            had_input: false,
            held_in_panel: None,
            motion_after_press: None,
            is_input_method_on: true,
        }
    }

    /// `x` and `y` are in pixels.
    fn move_pointer(&mut self, x: f32, y: f32) {
        self.had_input = true;
        let position = Pos2::new(x, y) / self.app.egui.egui_ctx().pixels_per_point();
        let editor = &mut self.app.editor;
        editor.pointer.move_to(&mut editor.session, position);
    }

    fn pass_on_kept_motion(&mut self) {
        for pixel in self.motion_after_press.take().unwrap_or_default() {
            self.had_input = true;
            self.app.egui.mouse_motion_event(pixel.x, pixel.y);
        }
    }

    /// egui gets no keys unless a text field has them, but the timeline needs to know of shift.
    fn pass_on_modifiers(&mut self) {
        self.app
            .egui
            .key_up_event(KeyCode::Unknown, self.keyboard.modifiers);
    }

    /// On Windows, miniquad never reports a drop.
    #[cfg(windows)]
    fn take_unreported_drop(&mut self) {
        let dropped = crate::system_gl::win32::take_dropped_paths();
        if !dropped.is_empty() {
            self.app.play_dropped(&dropped);
            self.had_input = true;
        }
    }

    fn is_typing(&self) -> bool {
        self.app.editor.is_typing(self.app.egui.egui_ctx())
    }

    /// While a text field has the keyboard, no key is an action. A shortcut such as ctrl a goes to
    /// the field instead, under the letter that the layout gives it.
    fn press(&mut self, key: Option<Key>) {
        self.had_input = true;
        let Some(key) = key else {
            return;
        };
        if !self.is_typing() {
            editor::press(&mut self.app.editor, key, &self.app.renderer);
            self.app.serve_requests();
        } else if let Key::Control(letter) = key
            && let Some(code) = keyboard::code_of(letter)
        {
            self.app.egui.key_down_event(code, self.keyboard.modifiers);
        }
    }
}

impl EventHandler for Input {
    fn update(&mut self) {
        #[cfg(target_os = "macos")]
        crate::platform::macos::renew_frame_pool();
        #[cfg(windows)]
        self.take_unreported_drop();
        self.app.update(std::mem::take(&mut self.had_input));
    }

    fn draw(&mut self) {
        self.app.draw();
        self.pass_on_kept_motion();
        if cfg!(windows) && self.is_input_method_on != self.is_typing() {
            self.is_input_method_on = self.is_typing();
            window::set_ime_enabled(self.is_input_method_on);
        }
    }

    fn resize_event(&mut self, _width: f32, _height: f32) {
        self.had_input = true;
    }

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        match &mut self.motion_after_press {
            Some(kept) => kept.push(Pos2::new(x, y)),
            None => self.app.egui.mouse_motion_event(x, y),
        }
        self.move_pointer(x, y);
    }

    fn mouse_wheel_event(&mut self, across: f32, up: f32) {
        self.had_input = true;
        let [across, up] = [across, up].map(|scrolled| self.app.desktop.notches(scrolled));
        if self.app.editor.pointer.is_over_picture() {
            self.app.editor.session.display.orbit.zoom(up);
        } else {
            self.pass_on_modifiers();
            self.app.egui.mouse_wheel_event(across, up);
        }
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.move_pointer(x, y);
        if self.app.editor.pointer.is_over_picture() {
            // egui would drop the focus only at the next frame, undoing a ctrl s typed in between.
            let context = self.app.egui.egui_ctx();
            context.memory_mut(egui::Memory::stop_text_input);
            if button == MouseButton::Left && !self.keyboard.modifiers.shift {
                self.app.editor.pointer.press(&mut self.app.editor.session);
            } else {
                self.app.editor.pointer.start_pan();
            }
        } else {
            self.held_in_panel = Some(button);
            self.pass_on_kept_motion();
            self.motion_after_press = Some(Vec::new());
            self.pass_on_modifiers();
            self.app.egui.mouse_button_down_event(button, x, y);
        }
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.pass_on_kept_motion();
        let was_held_in_panel = self.held_in_panel.take_if(|held| *held == button).is_some();
        if was_held_in_panel || !self.app.editor.pointer.is_busy() {
            self.app.egui.mouse_button_up_event(button, x, y);
        }
        self.move_pointer(x, y);
        let editor = &mut self.app.editor;
        editor.pointer.release(&mut editor.session);
        self.app.serve_requests();
    }

    fn char_event(&mut self, character: char, modifiers: KeyMods, _repeat: bool) {
        if self.is_typing() && !keyboard::is_shortcut(modifiers) {
            self.app.egui.char_event(character);
        }
        let key = self.keyboard.character(character, modifiers);
        self.press(key);
    }

    fn key_down_event(&mut self, code: KeyCode, modifiers: KeyMods, _repeat: bool) {
        let key = self.keyboard.key_down(code, modifiers);
        let is_a_letter_shortcut =
            keyboard::is_shortcut(modifiers) && keyboard::letter_of(code).is_some();
        if self.is_typing() && !is_a_letter_shortcut {
            self.app.egui.key_down_event(code, self.keyboard.modifiers);
        }
        self.press(key);
    }

    fn key_up_event(&mut self, code: KeyCode, modifiers: KeyMods) {
        self.had_input = true;
        self.keyboard.key_up(code, modifiers);
        self.app.egui.key_up_event(code, self.keyboard.modifiers);
    }

    /// miniquad also sends this on loss of focus, after which no key or button release arrives.
    fn window_minimized_event(&mut self) {
        self.had_input = true;
        self.keyboard = Keyboard::default();
        let App { egui, editor, .. } = &mut self.app;
        egui.key_up_event(KeyCode::Unknown, KeyMods::default());
        editor.pointer.cancel();
        if let Some(button) = self.held_in_panel.take() {
            let pixel = editor.pointer.position * egui.egui_ctx().pixels_per_point();
            egui.mouse_button_up_event(button, pixel.x, pixel.y);
        }
    }

    fn files_dropped_event(&mut self) {
        self.had_input = true;
        self.app.play_dropped(&self.app.desktop.dropped_paths());
    }

    /// The close button does what `q` does. The request is served here and now, since on macOS the
    /// process may end after this with no destructor run.
    fn quit_requested_event(&mut self) {
        self.had_input = true;
        window::cancel_quit();
        self.app.editor.session.quit();
        self.app.serve_requests();
    }
}
