//! Decodes WAV, AIFF, MP3, FLAC, Ogg and M4A a block at a time, always to stereo.

use std::fmt::Display;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use opus_decoder::OpusDecoder;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_OPUS, CODEC_ID_PCM_S16LE, CODEC_ID_VORBIS,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as CodecError;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;
use symphonia::core::units::Timestamp;

use super::realign::Realigner;
use crate::error::{Error, Result};
use crate::files::{self, Files};

const EXTENSIONS: [&str; 13] = [
    "wav", "wave", "aif", "aiff", "mp3", "flac", "ogg", "oga", "opus", "m4a", "mp4", "aac", "wma",
];
/// How FLAC, Ogg and MP3 begin.
const SIGNATURES: [&[u8]; 4] = [b"fLaC", b"OggS", b"ID3\x03", b"ID3\x04"];
/// WAV, AIFF and M4A begin with the name and the length of a chunk, and then say what they are.
const FORM_TYPES: [&[u8]; 3] = [b"WAVE", b"AIFF", b"M4A "];
const FORM_TYPE_BYTES: std::ops::Range<usize> = 8..12;
const RATES: std::ops::RangeInclusive<u32> = 1000..=768_000;
/// Every AAC encoder puts at least this many frames before the sound.
const AAC_PRIMING: i64 = 1024;

/// The left sample and the right, from -1 to 1.
pub type Frame = [f32; 2];

/// Whether a file holds sound, judged by its first bytes or else by its extension.
pub fn is_sound_file(files: &dyn Files, path: &Path) -> bool {
    let head = files.head(path);
    let form_type = head.get(FORM_TYPE_BYTES).unwrap_or_default();
    SIGNATURES.iter().any(|start| head.starts_with(start))
        || FORM_TYPES.contains(&form_type)
        || EXTENSIONS.contains(&files::extension(path).as_str())
}

pub struct SoundReader {
    pub rate: u32,
    /// The sound's length in frames, if the file states it.
    pub stated_length: Option<u64>,
    /// The number of the next frame. It is negative within an encoder's lead-in.
    pub position: i64,
    pub damaged_packets: usize,
    /// Only 16-bit PCM has one, since only that can be mended after the loss of a byte.
    pub realigner: Option<Realigner>,
    /// Whether a packet gives nothing unless the one before it has been decoded.
    overlaps_packets: bool,
    path: PathBuf,
    container: Box<dyn FormatReader>,
    track: u32,
    codec: Codec,
    /// The number of frames that the container has before the first frame of the sound itself.
    lead_in: i64,
    interleaved: Vec<f32>,
}

enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    /// Symphonia has no decoder for Opus, which most voice messages use.
    Opus(Box<OpusDecoder>),
}

impl SoundReader {
    pub fn open(files: &dyn Files, path: &Path) -> Result<Self> {
        let file = files
            .open(path)
            .map_err(|cause| Error::new(format!("cannot read this file: {cause}")).in_file(path))?;
        let source = MediaSourceStream::new(file, Default::default());
        let container = symphonia::default::get_probe()
            .probe(&Hint::new(), source, Default::default(), Default::default())
            .map_err(|_| unreadable(path, "it is empty, damaged, or of another kind"))?;
        let no_sound = || unreadable(path, "it has no sound track");
        let track = container.default_track(TrackType::Audio);
        let track = track.ok_or_else(no_sound)?;
        let codec = track.codec_params.as_ref();
        let parameters = codec.and_then(|codec| codec.audio()).ok_or_else(no_sound)?;
        let rate = parameters.sample_rate.filter(|rate| RATES.contains(rate));
        let lead_in = match parameters.codec {
            CODEC_ID_AAC => AAC_PRIMING,
            CODEC_ID_OPUS => track.delay.unwrap_or(0).into(),
            _ => 0,
        };
        Ok(Self {
            rate: rate.ok_or_else(|| unreadable(path, "its rate is not between 1 and 768 kHz"))?,
            stated_length: track.num_frames,
            position: -lead_in,
            damaged_packets: 0,
            realigner: (parameters.codec == CODEC_ID_PCM_S16LE).then(Realigner::default),
            overlaps_packets: parameters.codec == CODEC_ID_VORBIS,
            path: path.to_owned(),
            track: track.id,
            codec: Codec::new(parameters).map_err(|cause| unreadable(path, cause))?,
            lead_in,
            interleaved: Vec::new(),
            container,
        })
    }

    /// Appends the frames of the next packet. Returns false at the end.
    pub fn read_into(&mut self, frames: &mut Vec<Frame>) -> Result<bool> {
        let packet = loop {
            match self.container.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track => {}
                Ok(Some(packet)) => break packet,
                Ok(None) => return Ok(false),
                Err(CodecError::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(false);
                }
                Err(cause) => return Err(unreadable(&self.path, cause)),
            }
        };
        let channels = self.codec.decode(&packet, &mut self.interleaved);
        if channels.is_none() {
            // Silence replaces a damaged packet, so that later sound stays in sync.
            self.damaged_packets += 1;
            self.interleaved = vec![0.0; packet.dur.get().min(self.rate.into()) as usize];
        }
        if let Some(realigner) = &mut self.realigner {
            realigner.mend(&mut self.interleaved);
        }
        for samples in self.interleaved.chunks_exact(channels.unwrap_or(1)) {
            if self.position >= 0 {
                frames.push(to_stereo(samples));
            }
            self.position += 1;
        }
        Ok(true)
    }

    /// Seeks to `frame` or somewhat before it, and sets `position` to the frame reached. If the
    /// container cannot seek, the file is opened again from `files`.
    pub fn seek(&mut self, files: &dyn Files, frame: i64) -> Result<()> {
        // A decoder's output is right only after a few packets, so start half a second early.
        let earlier = frame - i64::from(self.rate / 2);
        let goal = SeekTo::Timestamp {
            ts: Timestamp::new(earlier),
            track_id: self.track,
        };
        if earlier > 0
            && let Ok(reached) = self.container.seek(SeekMode::Accurate, goal)
        {
            self.codec.reset();
            self.position = reached.actual_ts.get() - self.lead_in;
            if self.overlaps_packets
                && let Ok(Some(packet)) = self.container.next_packet()
            {
                self.codec.decode(&packet, &mut self.interleaved);
                // The container also needs the previous packet to know a packet's duration.
                if let Ok(Some(next)) = self.container.next_packet() {
                    self.codec.decode(&next, &mut self.interleaved);
                    self.position = next.pts.get() + next.dur.get() as i64;
                }
            }
            return Ok(());
        }
        *self = Self::open(files, &self.path)?;
        Ok(())
    }
}

impl Codec {
    fn new(parameters: &AudioCodecParameters) -> Result<Self, &'static str> {
        const UNKNOWN: &str = "its codec is not one that is read";
        if parameters.codec == CODEC_ID_OPUS {
            let decoder = OpusDecoder::new(48_000, 2).map_err(|_| UNKNOWN)?;
            return Ok(Self::Opus(Box::new(decoder)));
        }
        let decoder =
            symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default());
        decoder.map(Self::Symphonia).map_err(|_| UNKNOWN)
    }

    /// Returns the number of channels, or `None` for a damaged packet.
    fn decode(&mut self, packet: &Packet, interleaved: &mut Vec<f32>) -> Option<usize> {
        match self {
            Self::Symphonia(decoder) => {
                let decoded = decoder.decode(packet).ok()?;
                decoded.copy_to_vec_interleaved(interleaved);
                Some(decoded.spec().channels().count().max(1))
            }
            Self::Opus(decoder) => {
                interleaved.resize(2 * OpusDecoder::MAX_FRAME_SIZE_48K, 0.0);
                let length = decoder.decode_float(&packet.data, interleaved, false);
                interleaved.truncate(2 * length.ok()?);
                Some(2)
            }
        }
    }

    fn reset(&mut self) {
        match self {
            Self::Symphonia(decoder) => decoder.reset(),
            Self::Opus(decoder) => decoder.reset(),
        }
    }
}

fn to_stereo(samples: &[f32]) -> Frame {
    let frame = match *samples {
        [left, right] => [left, right],
        _ => [samples.iter().sum::<f32>() / (samples.len() as f32).sqrt(); 2],
    };
    let numbers = frame.map(|sample| if sample.is_nan() { 0.0 } else { sample });
    numbers.map(|sample| sample.clamp(-1.0, 1.0))
}

fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::new(format!("this sound cannot be read: {cause}"))
        .in_file(path)
        .help("save it as WAV, MP3, FLAC, Ogg or M4A")
}
