//! Tells a sound's container from its first bytes, and steps over the tags between recordings.

use std::path::Path;

use memchr::memmem;

use super::bytes::Scanner;
use crate::files::{self, Files};

const EXTENSIONS: &str = "wav wave w64 rf64 bwf aif aiff aifc caf mp3 mp2 flac ogg oga ogv opus spx \
    m4a m4b m4r m4v mp4 mov 3gp 3g2 3gpp aac webm weba mka mkv wma wmv asf avi flv amr awb ac3 \
    eac3 au ape wv mpg mpeg m2ts pcm";

/// A container that is known by how it begins. Bare MPEG frames have no such mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Wave,
    Aiff,
    Caf,
    Flac,
    Ogg,
    Matroska,
    Mp4,
    /// A container that is not read, with its name.
    Foreign(&'static str),
}

/// In a signature, `?` matches any byte.
#[rustfmt::skip]
const SIGNATURES: [(&[u8], Kind); 28] = [
    (b"RIFF????WAVE", Kind::Wave), (b"RF64????WAVE", Kind::Wave), (b"BW64????WAVE", Kind::Wave),
    (b"riff\x2e\x91\xcf\x11", Kind::Wave),
    (b"FORM????AIF", Kind::Aiff),
    (b"caff\0\x01\0\0desc", Kind::Caf),
    (b"fLaC?\0\0\x22", Kind::Flac),
    // The first page of a stream.
    (b"OggS\0\x02\0\0\0\0\0\0\0\0", Kind::Ogg),
    (b"\x1a\x45\xdf\xa3", Kind::Matroska),
    (b"\0???ftyp", Kind::Mp4),
    (b"\0???moov", Kind::Foreign("an early QuickTime file")),
    (b"????mdat", Kind::Foreign("an early QuickTime file")),
    (b"\0\0\0\x08wide", Kind::Foreign("an early QuickTime file")),
    (b"\0\0\0?styp", Kind::Foreign("a segment of a stream, without the stream's header")),
    (b"\0???moof", Kind::Foreign("a segment of a stream, without the stream's header")),
    (b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", Kind::Foreign("Windows Media (WMA or WMV)")),
    (b"RIFF????AVI ", Kind::Foreign("an AVI video")),
    (b"RIFX????WAVE", Kind::Foreign("a big-endian WAV")),
    (b"FLV\x01", Kind::Foreign("a Flash video")),
    (b"\0\0\x01\xba", Kind::Foreign("an MPEG video")),
    (b"G\x40\0", Kind::Foreign("an MPEG transport stream")),
    (b"G\x40\x11", Kind::Foreign("an MPEG transport stream")),
    (b"#!AMR", Kind::Foreign("AMR")),
    (b"\x0b\x77", Kind::Foreign("Dolby Digital (AC-3)")),
    (b".snd\0", Kind::Foreign("a Sun AU file")),
    (b"NIST_1A", Kind::Foreign("a NIST SPHERE file")),
    (b"MAC ?\x0f", Kind::Foreign("Monkey's Audio")),
    (b"wvpk", Kind::Foreign("WavPack")),
];
/// Pictures in these formats are boxed as an MP4 is.
const PICTURE_BRANDS: [&[u8]; 6] = [b"heic", b"heix", b"mif1", b"msf1", b"avif", b"avis"];

/// Whether a file is a sound or a video, judged by its first bytes or else by its extension.
pub fn is_sound_file(files: &dyn Files, path: &Path) -> bool {
    let head = files.head(path);
    let extension = files::extension(path);
    // UTF-16 text begins with FF FE, which none of these is.
    let is_frame = matches!(
        head[..],
        [0xff, 0xe2 | 0xe3 | 0xf0..=0xf3 | 0xf8..=0xfb, ..]
    );
    Kind::of(&head).is_some()
        || is_frame
        || id3v2_length(&head).is_some()
        || EXTENSIONS.split(' ').any(|known| known == extension)
}

impl Kind {
    pub fn at(file: &mut Scanner, offset: u64) -> Option<Self> {
        Self::of(file.bytes(offset, 64))
    }

    /// Whether a container that is read begins here. Some other signatures turn up by chance.
    pub fn is_read_at(file: &mut Scanner, offset: u64) -> bool {
        Self::at(file, offset).is_some_and(|kind| !matches!(kind, Self::Foreign(_)))
    }

    fn of(head: &[u8]) -> Option<Self> {
        let fits = |signature: &[u8]| {
            let mut pairs = signature.iter().zip(head);
            signature.len() <= head.len() && pairs.all(|(&a, &b)| a == b || a == b'?')
        };
        let (_, kind) = SIGNATURES.iter().find(|(signature, _)| fits(signature))?;
        let holds = |word: &[u8]| memmem::find(head, word).is_some();
        match kind {
            Self::Mp4 if PICTURE_BRANDS.contains(&head.get(8..12)?) => None,
            Self::Matroska if !holds(b"webm") && !holds(b"matroska") => None,
            _ => Some(*kind),
        }
    }
}

/// The offset after any ID3 and APE tags that begin at `at`.
pub fn after_tags(file: &mut Scanner, mut at: u64) -> u64 {
    while let Some(length) = tag_length(file.bytes(at, 32)) {
        at += length;
    }
    at
}

fn tag_length(head: &[u8]) -> Option<u64> {
    const ID3V1_BYTES: u64 = 128;
    const APE_HEADER_BYTES: u64 = 32;
    if head.starts_with(b"TAG") {
        return Some(ID3V1_BYTES);
    }
    if head.starts_with(b"APETAGEX") {
        // A footer is like a header, but has nothing after it.
        let is_header = head.get(23)? & 0x20 != 0;
        let size = u32::from_le_bytes(head[12..16].try_into().ok()?);
        return Some(APE_HEADER_BYTES + if is_header { size.into() } else { 0 });
    }
    id3v2_length(head)
}

fn id3v2_length(head: &[u8]) -> Option<u64> {
    let &[b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d, ..] = head else {
        return None;
    };
    let add_seven_bits = |size: u64, byte: u8| size << 7 | u64::from(byte & 0x7f);
    let header_and_footer = if flags & 0x10 == 0 { 10 } else { 20 };
    Some([a, b, c, d].into_iter().fold(0, add_seven_bits) + header_and_footer)
}
