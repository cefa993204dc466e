"""Makes a recording sound like another speaker: a similar one, a cartoon or a singer.

Each function returns the power spectrum and the phone of each frame of the new voice.
"""

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d
from scipy.signal import fftconvolve, resample_poly

from features import BIN_HZ, HOP, RATE, spectra
from recordings import IS_VOWEL, Recording

Voice = tuple[np.ndarray, np.ndarray]

# Smoothing a spectrum by this many hertz leaves its formants, and hides an adult's harmonics.
ENVELOPE_HZ = 110


def resampled(recording: Recording, ratio: float, random: Generator) -> Voice:
    """Multiplies the pitch and the formants by `ratio`, as a tape at the wrong speed does."""
    samples = resample_poly(recording.samples.astype("f4") / 32768, 20, round(20 * ratio))
    if random.random() < 0.25:
        samples = in_a_room(samples, random)
    frames = spoken_timing(recording, random)
    centers = frames * HOP * len(samples) / len(recording.samples)
    return spectra(samples, centers), recording.phones[frames.astype(int)]


def acted(recording: Recording, random: Generator) -> Voice:
    """Speaks at any pitch from a growl to a squeal, with wide swoops or on one tone."""
    frames = spoken_timing(recording, random)
    hertz = 2 ** random.uniform(np.log2(200), np.log2(800)) if random.random() < 0.85 else random.uniform(55, 110)
    octaves = wander(len(frames), 12, random) * random.uniform(0, 0.4)
    return revoiced(recording, frames, hertz * 2**octaves, random.uniform(0.85, 1.55), random)


def exclaimed(recording: Recording, random: Generator) -> Voice:
    """Draws the vowels out, over a slow slide of pitch, as in a cry or a call."""
    frames, _ = with_held_vowels(recording, random)
    slide = wander(len(frames), random.uniform(12, 40), random) * random.uniform(0.05, 0.45)
    octaves = slide + wander(len(frames), 3, random) * random.uniform(0.003, 0.025)
    hertz = 2 ** (random.uniform(np.log2(100), np.log2(750)) + octaves)
    return revoiced(recording, frames, hertz, random.uniform(0.85, 1.5), random)


def sung(recording: Recording, random: Generator) -> Voice:
    """Holds each vowel on a note of its own, often with vibrato."""
    frames, notes = with_held_vowels(recording, random)
    semitones = np.cumsum(random.integers(-4, 5, notes[-1] + 1)).clip(-7, 7)[notes]
    vibrato = np.sin(np.arange(len(frames)) * 2 * np.pi * random.uniform(4.5, 7) * HOP / RATE)
    semitones = gaussian_filter1d(semitones.astype("f4"), 3) + 0.2 * wander(len(frames), 8, random)
    semitones += vibrato * max(random.uniform(-0.4, 1.2), 0)
    hertz = 2 ** (random.uniform(np.log2(120), np.log2(680)) + semitones / 12)
    return revoiced(recording, frames, hertz, random.uniform(0.9, 1.25), random)


def held(recording: Recording, random: Generator) -> Voice:
    """Holds the loudest vowel alone, as in a singer's "ah" or a long cry."""
    energy = spectra(recording.samples.astype("f4")).sum(1)
    vowel = np.argmax(energy * IS_VOWEL[recording.phones[: len(energy)]])
    count = int(random.integers(50, 260))
    frames = (vowel + 0.5 + wander(count, 25, random) * random.uniform(0, 1.5)).clip(0, len(energy) - 1)
    vibrato = np.sin(np.arange(count) * 2 * np.pi * random.uniform(4.5, 7) * HOP / RATE) * random.uniform(0, 0.07)
    slide = wander(count, 40, random) * random.uniform(0, 0.2) + wander(count, 3, random) * random.uniform(0.003, 0.02)
    hertz = 2 ** (random.uniform(np.log2(100), np.log2(700)) + vibrato + slide)
    power, phones = revoiced(recording, frames, hertz, random.uniform(0.9, 1.4), random)
    progress = np.linspace(0, 1, count)
    swell = np.minimum(np.minimum(progress, 1 - progress) / random.uniform(0.02, 0.3) + 0.01, 1) ** 2
    return power * (swell * np.exp(-progress * random.uniform(-1, 3)))[:, None].astype("f4"), phones


def with_held_vowels(recording: Recording, random: Generator) -> tuple[np.ndarray, np.ndarray]:
    """For each new frame, its place among the recording's frames, and the number of its syllable."""
    is_vowel = IS_VOWEL[recording.phones]
    syllables = np.cumsum(np.diff(is_vowel, prepend=False) & is_vowel)
    holds = 2 ** random.uniform(0, random.uniform(1, 3.6), syllables[-1] + 1)
    ends = np.cumsum(np.where(is_vowel, holds[syllables], 1))
    frames = np.interp(np.arange(ends[-1]), ends, np.arange(len(ends)) + 0.5)
    return frames, syllables[frames.astype(int)]


def spoken_timing(recording: Recording, random: Generator) -> np.ndarray:
    """For each new frame, its place among the recording's frames."""
    # Learners speak slowly, so they are sped up more.
    tempo = random.uniform(1.0, 1.7) if recording.is_a_learner else random.uniform(0.8, 1.3)
    count = len(recording.phones)
    steps = tempo * 2 ** (0.25 * wander(int(count / tempo), 6, random))
    places = np.cumsum(steps) - steps / 2
    return places * count / steps.sum()


def revoiced(recording: Recording, frames: np.ndarray, hertz: np.ndarray, warp: float, random: Generator) -> Voice:
    """A source-filter vocoder: the recording's formants, times `warp`, shape a buzz at another pitch."""
    original = spectra(recording.samples.astype("f4") / 32768, frames * HOP)
    smoothing = np.exp(-0.5 * ((BIN_HZ[:, None] - BIN_HZ / np.float32(warp)).clip(-900, 900) / ENVELOPE_HZ) ** 2)
    envelope = original @ (smoothing / smoothing.sum(0))

    # A frame is voiced if it is not faint, and most of its power is low.
    low = original[:, BIN_HZ < 3000].sum(1, keepdims=True)
    high = original[:, BIN_HZ >= 3000].sum(1, keepdims=True)
    voicing = low**2 / (low**2 + (2 * high + 0.004 * low.mean()) ** 2 + 1e-18)
    # Breath takes over from the harmonics above some frequency.
    purity = np.float32(1 - 10 ** random.uniform(-4, -1.5))
    voicing = voicing * purity / (1 + (BIN_HZ / random.uniform(3500, 14000)) ** 6)
    breath = spectra(random.standard_normal(len(frames) * HOP, "f4"))
    buzz = spectra(pulses(hertz, random))
    power = envelope * (voicing * buzz / buzz.mean(1, keepdims=True) + (1 - voicing) * breath / breath.mean())
    return power, recording.phones[frames.astype(int)]


def pulses(hertz: np.ndarray, random: Generator) -> np.ndarray:
    """Every harmonic below half the sample rate, equally strong. `hertz` has a pitch for each frame."""
    jitter = 1 + random.uniform(0, 0.012) * random.standard_normal(len(hertz))
    hertz = np.interp(np.arange(len(hertz) * HOP) / HOP - 0.5, np.arange(len(hertz)), hertz * jitter)
    turns = np.cumsum(hertz / RATE)
    angle = (np.pi * (turns - np.floor(turns) - 0.5)).astype("f4") + 1e-6
    return np.sin((2 * np.floor(RATE / 2 / hertz) + 1).astype("f4") * angle) / np.sin(angle) - 1


def wander(length: int, frames: float, random: Generator) -> np.ndarray:
    """A random curve with a deviation of about 1, which is smooth over so many frames."""
    return gaussian_filter1d(random.standard_normal(length), frames) * np.sqrt(3.5 * frames)


def in_a_room(samples: np.ndarray, random: Generator) -> np.ndarray:
    length = int(random.uniform(0.1, 0.6) * RATE)
    echoes = random.standard_normal(length) * 10 ** np.linspace(0, -3, length)
    echoes *= random.uniform(0.1, 0.8) / np.linalg.norm(echoes)
    echoes[0] = 1
    return fftconvolve(samples, echoes.astype("f4"))[: len(samples)]
