"""From samples to what the network hears. src/speech/spectrum.rs and features.rs do the same."""

import numpy as np
from scipy.fft import rfft
from scipy.ndimage import uniform_filter1d

RATE = 16_000
HOP = 160
WINDOW = 400
FFT_SIZE = 512
BANDS = 40
LOWEST_HZ = 60
HIGHEST_HZ = 7600
# Frames to each side, over which a voice's level and colour are measured.
NEIGHBOURHOOD = 300

BIN_HZ = np.arange(FFT_SIZE // 2 + 1, dtype="f4") * RATE / FFT_SIZE
HANN = np.sin(np.pi * (np.arange(WINDOW, dtype="f4") + 0.5) / WINDOW) ** 2

Example = tuple[np.ndarray, np.ndarray]
"""Features and a label for each frame. A label of -1 does not count."""


def mel(hertz: np.ndarray | float) -> np.ndarray:
    return np.log1p(hertz / 700)


def spectra(samples: np.ndarray, centers: np.ndarray | None = None) -> np.ndarray:
    """The power in each bin of each frame. `centers` are in samples, and are one a hop by default."""
    if centers is None:
        centers = (np.arange(len(samples) // HOP) + 0.5) * HOP
    padded = np.pad(samples.astype("f4"), (WINDOW // 2, WINDOW))
    frames = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[centers.astype(int)]
    bins = rfft(frames * HANN, FFT_SIZE)
    return bins.real**2 + bins.imag**2


def band_powers(power: np.ndarray, warp: float = 1.0) -> np.ndarray:
    """`warp` stretches the frequencies, as a shorter throat would."""
    places = (mel(BIN_HZ * warp) - mel(LOWEST_HZ)) / (mel(HIGHEST_HZ) - mel(LOWEST_HZ)) * (BANDS + 1) - 1
    triangles = np.maximum(1 - np.abs(places[:, None] - np.arange(BANDS)), 0)
    return power @ triangles.astype("f4")


def without_level(powers: np.ndarray) -> np.ndarray:
    """Takes away the loudness of the sound. This is what the voice network hears."""
    return ((np.log(powers / level_of(powers) + 1e-6) + 6) / 4).astype("f4")


def without_colour(powers: np.ndarray) -> np.ndarray:
    """Takes away the colour of the microphone too. This is what the viseme network hears."""
    energy, level = powers.sum(1, keepdims=True), level_of(powers)
    logs = np.log(powers + 1e-6 * level)
    activity = energy / (energy + 0.03 * level) + 1e-6
    return ((logs - around(activity * logs) / around(activity)) / 4).astype("f4")


def level_of(powers: np.ndarray) -> np.ndarray:
    energy = powers.sum(1, keepdims=True, dtype="f8")
    return (around(energy) / around(np.ones_like(energy))).clip(0) + 1e-9


def around(values: np.ndarray) -> np.ndarray:
    return uniform_filter1d(values, 2 * NEIGHBOURHOOD + 1, axis=0, mode="constant")
