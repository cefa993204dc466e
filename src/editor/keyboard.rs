//! Turns the system's key and character events into keys that mean the same on every desktop and
//! with every layout.
//!
//! A press gives a key code and, usually, a character. On Windows and macOS the code is the key's
//! physical position, named as on a US keyboard. So letters are taken from the character, and
//! ctrl z is the key marked Z on a German keyboard too. Only a layout with no Latin letters, such
//! as Russian, falls back on the position.

use std::fmt;

use miniquad::{KeyCode, KeyMods};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Key {
    /// The character that was typed. A letter is in upper case when shift is held, whatever Caps
    /// Lock says.
    Char(char),
    /// A letter with ctrl or Command, in upper case when shift is held too.
    Control(char),
    /// A key that types no letter, such as an arrow.
    Named(KeyCode),
}

#[rustfmt::skip]
const LETTER_CODES: [KeyCode; 26] = {
    use KeyCode::*;
    [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z]
};

#[derive(Default)]
pub struct Keyboard {
    pub modifiers: KeyMods,
    /// The letter that the pressed key has on a US keyboard.
    us_letter: Option<char>,
    /// Whether a letter of another alphabet has come before its key code, as it does on X11.
    awaits_key_code: bool,
}

impl Keyboard {
    pub fn key_down(&mut self, code: KeyCode, modifiers: KeyMods) -> Option<Key> {
        self.note_modifiers(code, modifiers, true);
        self.us_letter = letter_of(code);
        let is_awaited = std::mem::take(&mut self.awaits_key_code);
        match self.us_letter {
            Some(letter) if is_awaited => Some(letter_key(letter, modifiers)),
            // Its character will say which letter it is.
            Some(_) => None,
            None if is_shortcut(modifiers) => None,
            None => Some(Key::Named(code)),
        }
    }

    pub fn key_up(&mut self, code: KeyCode, modifiers: KeyMods) {
        self.note_modifiers(code, modifiers, false);
        self.us_letter = None;
        self.awaits_key_code = false;
    }

    pub fn character(&mut self, character: char, modifiers: KeyMods) -> Option<Key> {
        if character.is_ascii_alphabetic() {
            return Some(letter_key(character, modifiers));
        }
        if is_of_another_alphabet(character) {
            self.awaits_key_code = self.us_letter.is_none();
            return self.us_letter.map(|letter| letter_key(letter, modifiers));
        }
        if is_shortcut(modifiers) {
            return letter_of_control_code(character).map(|letter| letter_key(letter, modifiers));
        }
        Some(Key::Char(character))
    }

    /// X11 gives the modifiers as they were before the event, even when the key is one of them.
    fn note_modifiers(&mut self, code: KeyCode, modifiers: KeyMods, is_down: bool) {
        self.modifiers = modifiers;
        match code {
            KeyCode::LeftShift | KeyCode::RightShift => self.modifiers.shift = is_down,
            KeyCode::LeftControl | KeyCode::RightControl => self.modifiers.ctrl = is_down,
            _ => {}
        }
        // Ctrl with alt is AltGr.
        if self.modifiers.alt {
            self.modifiers.ctrl = false;
        }
    }
}

/// Windows reports AltGr, which types characters, as ctrl and alt.
pub fn is_shortcut(modifiers: KeyMods) -> bool {
    (modifiers.ctrl && !modifiers.alt) || modifiers.logo
}

/// The letter at that key's position on a US keyboard.
pub fn letter_of(code: KeyCode) -> Option<char> {
    let index = LETTER_CODES.iter().position(|&own| own == code)?;
    ('a'..='z').nth(index)
}

pub fn code_of(letter: char) -> Option<KeyCode> {
    let index = ('a'..='z').position(|own| own.eq_ignore_ascii_case(&letter))?;
    Some(LETTER_CODES[index])
}

fn letter_key(letter: char, modifiers: KeyMods) -> Key {
    let letter = if modifiers.shift {
        letter.to_ascii_uppercase()
    } else {
        letter.to_ascii_lowercase()
    };
    if is_shortcut(modifiers) {
        Key::Control(letter)
    } else {
        Key::Char(letter)
    }
}

/// Whether a letter is not Latin. Accented Latin letters come before Greek in Unicode.
fn is_of_another_alphabet(character: char) -> bool {
    const START_OF_GREEK: char = '\u{370}';
    character.is_alphabetic() && character >= START_OF_GREEK
}

/// Windows and macOS type ctrl a to ctrl z as the codes 1 to 26. Backspace, tab and enter are four
/// of those.
fn letter_of_control_code(character: char) -> Option<char> {
    match character {
        '\x08' | '\t' | '\n' | '\r' => None,
        '\x01'..='\x1a' => Some(char::from(b'a' + character as u8 - 1)),
        _ => None,
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Char(' ') => write!(out, "space"),
            Self::Char(character) => write!(out, "{character}"),
            Self::Control(letter) if letter.is_ascii_uppercase() => {
                write!(out, "ctrl shift {}", letter.to_ascii_lowercase())
            }
            Self::Control(letter) => write!(out, "ctrl {letter}"),
            Self::Named(code) => write!(out, "{}", format!("{code:?}").to_lowercase()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: KeyMods = KeyMods {
        shift: false,
        ctrl: false,
        alt: false,
        logo: false,
    };
    const CTRL: KeyMods = KeyMods { ctrl: true, ..NONE };
    const COMMAND: KeyMods = KeyMods { logo: true, ..NONE };

    /// What one press gives, which must be the same whichever of its two events comes first.
    fn press(code: KeyCode, character: char, modifiers: KeyMods) -> Vec<Key> {
        let mut keyboard = Keyboard::default();
        let code_first = [
            keyboard.key_down(code, modifiers),
            keyboard.character(character, modifiers),
        ];
        keyboard.key_up(code, modifiers);
        let character_first = [
            keyboard.character(character, modifiers),
            keyboard.key_down(code, modifiers),
        ];
        let keys: Vec<_> = code_first.into_iter().flatten().collect();
        assert_eq!(
            keys,
            character_first.into_iter().flatten().collect::<Vec<_>>()
        );
        keys
    }

    #[test]
    fn undo_is_the_key_marked_z_on_a_german_keyboard() {
        assert_eq!(press(KeyCode::Y, '\x1a', CTRL), [Key::Control('z')]);
        assert_eq!(press(KeyCode::Y, 'z', COMMAND), [Key::Control('z')]);
        let mut with_shift = COMMAND;
        with_shift.shift = true;
        assert_eq!(press(KeyCode::Y, 'z', with_shift), [Key::Control('Z')]);
    }

    #[test]
    fn a_layout_without_latin_letters_goes_by_place() {
        assert_eq!(press(KeyCode::Z, 'я', CTRL), [Key::Control('z')]);
        assert_eq!(press(KeyCode::W, 'ц', NONE), [Key::Char('w')]);
        assert_eq!(press(KeyCode::Q, 'ä', NONE), [Key::Char('ä')]);
    }

    #[test]
    fn caps_lock_and_altgr_make_no_shortcut() {
        assert_eq!(press(KeyCode::R, 'R', NONE), [Key::Char('r')]);
        assert_eq!(
            press(KeyCode::W, '?', KeyMods { alt: true, ..CTRL }),
            [Key::Char('?')]
        );
    }
}
