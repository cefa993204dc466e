//! Opens the system's sound output, and opens it again if it goes away.
//!
//! When a sound server dies, miniaudio only stops asking for samples, and closing that device then
//! never returns. So each device lives on a thread of its own, for which nothing waits.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak, mpsc};
use std::thread;
use std::time::Duration;

use maudio::audio::sample_rate::SampleRate;
use maudio::backend::Backend::{self, Alsa, CoreAudio, PulseAudio, Wasapi, WinMm};
use maudio::device::Device;
use maudio::device::device_builder::{DeviceBuilder, DeviceBuilderOps};

const PERIOD_MILLISECONDS: u32 = 10;
/// A device that asks for no samples for this long has gone. A new one is tried this often.
const CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// It plays until it is dropped.
pub struct SoundDevice(Arc<Output>);

/// What outlasts any one device.
struct Output {
    fill: Box<Fill>,
    is_lost: AtomicBool,
}

type Fill = dyn Fn(&mut [f32]) + Send + Sync;

struct Connection {
    _device: Device<f32>,
    activity: Arc<Activity>,
}

#[derive(Default)]
struct Activity {
    /// The device sets this whenever it asks for samples.
    has_asked: AtomicBool,
    /// A device that was only held up must not play beside the one that took its place.
    is_replaced: AtomicBool,
}

impl SoundDevice {
    /// The sample rate, in Hz.
    pub const RATE: f64 = 48_000.0;
    /// The output latency in seconds, which is two buffer periods.
    pub const DELAY: f64 = 0.02;

    /// `fill` is called on another thread, for interleaved samples. `None` if there is no device.
    pub fn open(fill: impl Fn(&mut [f32]) + Send + Sync + 'static) -> Option<Self> {
        let output = Arc::new(Output {
            fill: Box::new(fill),
            is_lost: AtomicBool::new(false),
        });
        let (opened, has_opened) = mpsc::channel();
        let weak = Arc::downgrade(&output);
        thread::spawn(move || {
            let open = |backend| Some((backend, Connection::open(backend, &weak)?));
            if let Some((backend, connection)) = backends().into_iter().find_map(open) {
                let _ = opened.send(());
                connection.watch(backend, weak);
            }
        });
        has_opened.recv().ok().map(|()| Self(output))
    }

    /// Whether the device has gone, and a try at opening it again has failed.
    pub fn is_lost(&self) -> bool {
        self.0.is_lost.load(Relaxed)
    }
}

/// Without a list, miniaudio falls back on a device that plays nothing, and reports success.
fn backends() -> Vec<Backend> {
    let mut backends = vec![Wasapi, WinMm, CoreAudio, PulseAudio];
    // With no sound card, ALSA fills the terminal with errors of its own.
    if Path::new("/dev/snd").exists() {
        backends.push(Alsa);
    }
    backends
}

/// Keeps to the backend that worked. ALSA would take the card from a server that is restarting.
fn reconnect(backend: Backend, output: Weak<Output>) {
    while let Some(shared) = output.upgrade() {
        let connection = Connection::open(backend, &output);
        shared.is_lost.store(connection.is_none(), Relaxed);
        drop(shared);
        if let Some(connection) = connection {
            return connection.watch(backend, output);
        }
        thread::sleep(CHECK_INTERVAL);
    }
}

impl Connection {
    fn open(backend: Backend, output: &Weak<Output>) -> Option<Self> {
        let activity = Arc::new(Activity::default());
        let (output, own_activity) = (output.clone(), activity.clone());
        let play = move |samples: &mut [f32]| {
            own_activity.has_asked.store(true, Relaxed);
            match output.upgrade() {
                Some(output) if !own_activity.is_replaced.load(Relaxed) => (output.fill)(samples),
                _ => samples.fill(0.0),
            }
        };
        let mut device = DeviceBuilder::playback()
            .f32()
            .backends(&[backend])
            .playback_channels(2)
            .sample_rate(SampleRate::Sr48000)
            .period_size_millis(PERIOD_MILLISECONDS)
            .with_callback(move |_, samples| play(samples))
            .ok()?;
        device.device_start().ok()?;
        Some(Self {
            _device: device,
            activity,
        })
    }

    /// Returns once the device is no longer wanted or has stopped, and then closes it.
    fn watch(self, backend: Backend, output: Weak<Output>) {
        // A device that has never played is suspended, and another would be too.
        let mut has_played = false;
        while output.strong_count() > 0 {
            thread::sleep(CHECK_INTERVAL);
            let has_asked = self.activity.has_asked.swap(false, Relaxed);
            if has_played && !has_asked {
                self.activity.is_replaced.store(true, Relaxed);
                thread::spawn(move || reconnect(backend, output));
                return;
            }
            has_played |= has_asked;
        }
    }
}
