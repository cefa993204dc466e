"""Makes each recording sound like another person in another room, and makes sounds that are no speech."""

import numpy as np
from numpy.random import Generator
from scipy.fft import irfft, next_fast_len, rfft
from scipy.signal import fftconvolve, resample_poly

from features import BANDS, HOP, RATE, band_powers, normalised
from recordings import Recording

Example = tuple[np.ndarray, np.ndarray]
"""Features and a phone for each frame."""


def as_recorded(recording: Recording) -> Example:
    return normalised(band_powers(recording.samples.astype("f4") / 32768)), recording.phones


def disguised(recording: Recording, random: Generator) -> Example:
    samples = recording.samples.astype("f4") / 32768
    # Resampling by up to 15% changes the pitch and the speed together.
    samples = resample_poly(samples, int(random.integers(17, 24)), 20)
    if random.random() < 0.25:
        samples = in_a_room(samples, random)
    if random.random() < 0.7:
        background = noise if random.random() < 0.8 else music
        decibels = random.uniform(10, 50)
        samples = samples + background(len(samples), random) * samples.std() * 10 ** (-decibels / 20)
    powers = through_a_microphone(band_powers(samples.astype("f4"), random.uniform(0.9, 1.1)), random)

    # speechocean762's speakers, whose names start with "so", are learners. They speak slowly, so
    # they are sped up more.
    is_a_learner = recording.speaker.startswith("so")
    tempo = random.uniform(1.0, 1.6) if is_a_learner else random.uniform(0.85, 1.25)
    times = np.linspace(0, 1, int(len(powers) / tempo))
    features = normalised(powers[np.rint(times * (len(powers) - 1)).astype(int)])
    # Two runs of bands are blanked, so that the network leans on no single one.
    for _ in range(2):
        first = random.integers(BANDS)
        features[:, first : first + random.integers(7)] = 0
    return features, recording.phones[np.rint(times * (len(recording.phones) - 1)).astype(int)]


def no_speech(random: Generator) -> Example:
    length = int(random.uniform(1, 5) * RATE)
    samples = music(length, random) if random.random() < 0.65 else bursts(length, random)
    samples = samples + noise(length, random) * 10 ** random.uniform(-3.5, -0.5)
    powers = through_a_microphone(band_powers(samples.astype("f4")), random)
    return normalised(powers), np.zeros(length // HOP, np.int8)


def in_a_room(samples: np.ndarray, random: Generator) -> np.ndarray:
    length = int(random.uniform(0.1, 0.6) * RATE)
    echoes = random.standard_normal(length) * 10 ** np.linspace(0, -3, length)
    echoes *= random.uniform(0.1, 0.8) / np.linalg.norm(echoes)
    echoes[0] = 1
    return fftconvolve(samples, echoes.astype("f4"))[: len(samples)]


def through_a_microphone(powers: np.ndarray, random: Generator) -> np.ndarray:
    gains = np.interp(np.arange(BANDS), np.linspace(0, BANDS, 6), random.normal(0, 1, 6))
    if random.random() < 0.1:
        gains[random.integers(28, BANDS) :] = -20  # a telephone, or a low rate
    return powers * np.exp(gains)


def noise(length: int, random: Generator) -> np.ndarray:
    """From white to brown, with a deviation of 1."""
    size = next_fast_len(length, real=True)
    spectrum = rfft(random.standard_normal(size, "f4"))
    spectrum *= (np.arange(len(spectrum), dtype="f4") + size / 200) ** -np.float32(random.uniform(0, 1.2))
    samples = irfft(spectrum, size)[:length]
    return samples / samples.std()


def bursts(length: int, random: Generator) -> np.ndarray:
    """Steady noise, or claps and drums."""
    if random.random() < 0.4:
        return noise(length, random)
    since_beat = np.arange(length) / RATE % random.uniform(0.15, 1)
    return 3 * noise(length, random) * np.exp(-since_beat * random.uniform(5, 60))


def music(length: int, random: Generator) -> np.ndarray:
    """A few instruments, plucked or bowed, and perhaps a drum."""
    samples = np.zeros(length, "f4")
    for _ in range(random.integers(1, 4)):
        harmonics = np.arange(1, random.integers(2, 14))
        strengths = random.random(len(harmonics)) / harmonics ** random.uniform(0.3, 2)
        cycle = strengths @ np.sin(np.outer(harmonics, np.arange(1024) * 2 * np.pi / 1024))
        beat = int(random.uniform(0.12, 1.2) * RATE)
        seconds = np.arange(beat) / RATE
        envelope = np.exp(-seconds * random.uniform(0, 8)) * np.minimum(seconds / random.uniform(0.002, 0.1), 1)
        vibrato = random.choice([0, 0.0003]) * np.sin(35 * seconds)
        lowest_note = random.integers(-30, 8)
        for start in range(0, length, beat):
            hertz = 440 * 2 ** ((lowest_note + random.integers(13)) / 12)
            note = envelope * cycle[(hertz * (seconds + vibrato) * 1024).astype(int) % 1024]
            samples[start : start + beat] += note[: length - start]
    samples /= samples.std() + 1e-9
    return samples + random.choice([0, 0.4]) * bursts(length, random)
