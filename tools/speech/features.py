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


def mel(hertz):
    return np.log1p(hertz / 700)


def band_powers(samples: np.ndarray, warp: float = 1.0) -> np.ndarray:
    """`warp` stretches the frequencies, as a shorter throat would."""
    padded = np.pad(samples, ((WINDOW - HOP) // 2, WINDOW))
    frames = np.lib.stride_tricks.sliding_window_view(padded, WINDOW)[::HOP][: len(samples) // HOP]
    hann = np.sin(np.pi * (np.arange(WINDOW, dtype="f4") + 0.5) / WINDOW) ** 2
    power = np.abs(rfft(frames * hann, FFT_SIZE)) ** 2
    bins = mel(np.arange(FFT_SIZE // 2 + 1) * RATE / FFT_SIZE * warp)
    places = (bins - mel(LOWEST_HZ)) / (mel(HIGHEST_HZ) - mel(LOWEST_HZ)) * (BANDS + 1) - 1
    triangles = np.maximum(1 - np.abs(places[:, None] - np.arange(BANDS)), 0)
    return power @ triangles.astype("f4")


def normalised(powers: np.ndarray) -> np.ndarray:
    """Takes away the loudness of the voice and the colour of the microphone."""
    def around(values):
        return uniform_filter1d(values, 2 * NEIGHBOURHOOD + 1, axis=0, mode="constant")

    powers = powers.astype("f8")
    energy = powers.sum(1, keepdims=True)
    level = around(energy) / around(np.ones_like(energy)) + 1e-9
    logs = np.log(powers + 1e-6 * level)
    activity = energy / (energy + 0.03 * level) + 1e-6
    return ((logs - around(activity * logs) / around(activity)) / 4).astype("f4")
