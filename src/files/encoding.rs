//! Turns bytes into text, whatever editor saved them, and text back into bytes of the same kind.
//!
//! UTF-8 and UTF-16 are taken with or without a byte order mark. Anything else is taken as
//! Windows-1252.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Debug, Clone, Copy)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    has_byte_order_mark: bool,
}

pub struct Decoded {
    pub content: String,
    pub encoding: Encoding,
}

pub fn decode(bytes: Vec<u8>) -> Decoded {
    if let Some((charset, mark_length)) = encoding_rs::Encoding::for_bom(&bytes) {
        return Encoding {
            charset,
            has_byte_order_mark: true,
        }
        .decode(&bytes[mark_length..]);
    }
    // Every format here starts with ASCII, in which every other byte of UTF-16 is zero.
    match bytes[..] {
        [1..=127, 0, _, 0, ..] => return Encoding::unmarked(UTF_16LE).decode(&bytes),
        [0, 1..=127, 0, _, ..] => return Encoding::unmarked(UTF_16BE).decode(&bytes),
        _ => {}
    }
    match String::from_utf8(bytes) {
        Ok(content) => Decoded {
            content,
            encoding: Encoding::default(),
        },
        Err(not_utf8) => Encoding::unmarked(WINDOWS_1252).decode(not_utf8.as_bytes()),
    }
}

impl Default for Encoding {
    fn default() -> Self {
        Self::unmarked(UTF_8)
    }
}

impl Encoding {
    fn unmarked(charset: &'static encoding_rs::Encoding) -> Self {
        Self {
            charset,
            has_byte_order_mark: false,
        }
    }

    /// Whether characters outside ASCII may have been misread.
    pub fn is_a_guess(self) -> bool {
        self.charset == WINDOWS_1252
    }

    fn decode(self, bytes: &[u8]) -> Decoded {
        let (content, _) = self.charset.decode_without_bom_handling(bytes);
        Decoded {
            content: content.into_owned(),
            encoding: self,
        }
    }

    /// Falls back on UTF-8 for text with characters that this encoding cannot represent.
    pub fn encode(self, mut content: String) -> Vec<u8> {
        if self.has_byte_order_mark {
            content.insert(0, BYTE_ORDER_MARK);
        }
        // encoding_rs can decode UTF-16, but cannot encode it.
        if self.charset == UTF_16LE {
            return content.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.charset == UTF_16BE {
            return content.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        let (bytes, _, has_lost_letters) = self.charset.encode(&content);
        if has_lost_letters {
            content.as_bytes().to_vec()
        } else {
            bytes.into_owned()
        }
    }
}
