//! Turns one track's packets into stereo frames.

use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

use super::downmix::{Downmix, Frame};
use super::opus::{self, Opus};
use super::realign::Realigner;
use super::refusal::Refusal;

const RATES: std::ops::RangeInclusive<u32> = 1000..=768_000;
/// Every AAC encoder puts at least this many frames before the sound.
const AAC_PRIMING: u32 = 1024;

pub struct Decoder {
    pub rate: u32,
    /// The number of frames that the encoder put before the sound, as far as the codec tells.
    pub priming: u32,
    /// Whether the sound is HE-AAC, of which only the lower half of the spectrum is decoded.
    pub lacks_treble: bool,
    /// Whether the sound is Vorbis 5.1 or the like, whose channels Symphonia lets leak together.
    pub blurs_channels: bool,
    /// Only 16-bit PCM has one, since only that can be mended after the loss of a byte.
    pub realigner: Option<Realigner>,
    codec: Codec,
    /// `None` until a packet shows what the channels are.
    downmix: Option<Downmix>,
    interleaved: Vec<f32>,
}

enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Opus),
}

impl Decoder {
    pub fn new(mut parameters: AudioCodecParameters, is_big_endian: bool) -> Result<Self, Refusal> {
        if parameters.codec == CODEC_ID_OPUS {
            let damaged = || Refusal::Damaged("its Opus header is damaged".to_owned());
            return Self::of_opus(&parameters).ok_or_else(damaged);
        }
        if is_big_endian {
            parameters.codec = big_endian_twin(parameters.codec);
        }
        // Symphonia's reader of CAF states widths for these that its own decoder refuses.
        if [CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW].contains(&parameters.codec) {
            (parameters.bits_per_sample, parameters.bits_per_coded_sample) = (None, None);
        }
        let is_aac = parameters.codec == CODEC_ID_AAC;
        let has_sbr = is_aac && reduce_to_aac_core(&mut parameters)?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(&parameters, &Default::default())
            .map_err(|_| refusal_of(&parameters))?;
        let rate = decoder.codec_params().sample_rate;
        let bad_rate = || Refusal::Unsupported("its rate is not between 1 and 768 kHz".to_owned());
        let rate = rate
            .filter(|rate| RATES.contains(rate))
            .ok_or_else(bad_rate)?;
        let channels = parameters.channels.as_ref();
        let has_surround = channels.is_some_and(|channels| channels.count() > 2);
        Ok(Self {
            rate,
            priming: if is_aac { AAC_PRIMING } else { 0 },
            // Some files show that they are HE-AAC only by a rate that is twice the core's.
            lacks_treble: has_sbr || (is_aac && parameters.sample_rate == Some(2 * rate)),
            blurs_channels: parameters.codec == CODEC_ID_VORBIS && has_surround,
            realigner: (parameters.codec == CODEC_ID_PCM_S16LE).then(Realigner::default),
            codec: Codec::Symphonia(decoder),
            downmix: None,
            interleaved: Vec::new(),
        })
    }

    fn of_opus(parameters: &AudioCodecParameters) -> Option<Self> {
        let (opus, downmix) = Opus::new(parameters.extra_data.as_deref().unwrap_or_default())?;
        Some(Self {
            rate: opus::RATE,
            priming: opus.pre_skip.into(),
            lacks_treble: false,
            blurs_channels: false,
            realigner: None,
            codec: Codec::Opus(opus),
            downmix: Some(downmix),
            interleaved: Vec::new(),
        })
    }

    /// Appends the packet's frames. Returns `None` for a damaged packet.
    pub fn decode(&mut self, packet: &Packet, frames: &mut Vec<Frame>) -> Option<()> {
        let samples = &mut self.interleaved;
        let downmix = match &mut self.codec {
            Codec::Symphonia(decoder) => {
                let decoded = decoder.decode(packet).ok()?;
                decoded.copy_to_vec_interleaved(samples);
                let channels = decoded.spec().channels();
                self.downmix.get_or_insert_with(|| Downmix::of(channels))
            }
            Codec::Opus(decoder) => {
                decoder.decode(&packet.data, packet.trim_end.get() as usize, samples)?;
                self.downmix.as_mut()?
            }
        };
        if let Some(realigner) = &mut self.realigner {
            realigner.mend(samples);
        }
        downmix.append(samples, frames);
        Some(())
    }

    pub fn is_opus(&self) -> bool {
        matches!(self.codec, Codec::Opus(_))
    }

    pub fn reset(&mut self) {
        match &mut self.codec {
            Codec::Symphonia(decoder) => decoder.reset(),
            Codec::Opus(decoder) => decoder.reset(),
        }
    }
}

/// HE-AAC is plain AAC at half the rate, with hints from which the treble is rebuilt. This
/// describes only the plain part to the decoder, and returns whether there was more. The
/// description is the AudioSpecificConfig of ISO 14496-3, 1.6.2.1.
fn reduce_to_aac_core(parameters: &mut AudioCodecParameters) -> Result<bool, Refusal> {
    const LOW_COMPLEXITY: u8 = 2;
    let Some(&[first, second, ref rest @ ..]) = parameters.extra_data.as_deref() else {
        return Ok(false);
    };
    match first >> 3 {
        // The rest may be the sync word 0x2b7, the type 5, and a flag that is set.
        LOW_COMPLEXITY => Ok(matches!(rest, [0x56, 0xe5, 0x80..=0xff, ..])),
        5 | 29 => {
            let core = [LOW_COMPLEXITY << 3 | first & 7, second & 0xf8];
            parameters.extra_data = Some(core.into());
            Ok(true)
        }
        23 => Err(Refusal::codec("AAC-LD")),
        31 => Err(Refusal::codec("AAC-ELD or xHE-AAC")),
        _ => Err(Refusal::codec("a profile of AAC other than LC")),
    }
}

fn big_endian_twin(codec: AudioCodecId) -> AudioCodecId {
    match codec {
        CODEC_ID_PCM_S24LE => CODEC_ID_PCM_S24BE,
        CODEC_ID_PCM_S32LE => CODEC_ID_PCM_S32BE,
        CODEC_ID_PCM_F32LE => CODEC_ID_PCM_F32BE,
        CODEC_ID_PCM_F64LE => CODEC_ID_PCM_F64BE,
        other => other,
    }
}

fn refusal_of(parameters: &AudioCodecParameters) -> Refusal {
    let channel_count = parameters
        .channels
        .as_ref()
        .map(|channels| channels.count());
    Refusal::codec(match parameters.codec {
        // Symphonia gives no count for a layout that is not one of the standard few.
        CODEC_ID_AAC if channel_count.is_none_or(|count| count > 2) => {
            "AAC with more than two channels"
        }
        CODEC_ID_AAC => "an uncommon form of AAC",
        CODEC_ID_AC3 => "Dolby Digital (AC-3)",
        CODEC_ID_EAC3 => "Dolby Digital Plus (E-AC-3)",
        CODEC_ID_TRUEHD => "Dolby TrueHD",
        CODEC_ID_DCA => "DTS",
        CODEC_ID_WAVPACK => "WavPack",
        _ => return Refusal::unknown_codec(),
    })
}
