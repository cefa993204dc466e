//! Opens the system's sound output.

use std::path::Path;

use maudio::audio::sample_rate::SampleRate;
use maudio::backend::Backend::{Alsa, CoreAudio, PulseAudio, Wasapi, WinMm};
use maudio::device::Device;
use maudio::device::device_builder::{DeviceBuilder, DeviceBuilderOps};

const PERIOD_MILLISECONDS: u32 = 10;

/// It plays until it is dropped.
pub struct SoundDevice {
    _device: Device<f32>,
}

impl SoundDevice {
    /// The sample rate, in Hz.
    pub const RATE: f64 = 48_000.0;
    /// The output latency in seconds, which is two buffer periods.
    pub const DELAY: f64 = 0.02;

    /// `fill` is called on another thread, for interleaved samples. `None` if there is no device.
    pub fn open(mut fill: impl FnMut(&mut [f32]) + Send + 'static) -> Option<Self> {
        // Without a list, miniaudio falls back on a device that plays nothing, and reports success.
        let mut backends = vec![Wasapi, WinMm, CoreAudio, PulseAudio];
        // With no sound card, ALSA fills the terminal with errors of its own.
        if Path::new("/dev/snd").exists() {
            backends.push(Alsa);
        }
        let mut device = DeviceBuilder::playback()
            .f32()
            .backends(&backends)
            .playback_channels(2)
            .sample_rate(SampleRate::Sr48000)
            .period_size_millis(PERIOD_MILLISECONDS)
            .with_callback(move |_, samples| fill(samples))
            .ok()?;
        device.device_start().ok()?;
        Some(Self { _device: device })
    }
}
