"""Makes a sound seem recorded in another place, with another microphone."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from backgrounds import Backgrounds, excerpt
from features import BANDS


def with_a_background(power: np.ndarray, backgrounds: Backgrounds, random: Generator) -> np.ndarray:
    if random.random() < 0.3:
        return power
    is_music = random.random() < 0.25
    decibels = random.uniform(3, 30) if is_music else random.uniform(10, 50)
    background = excerpt(backgrounds.music if is_music else backgrounds.noises, len(power), random)
    return power + background * np.float32(power.mean() * 10 ** (-decibels / 10))


def with_a_tilt(powers: np.ndarray, random: Generator) -> np.ndarray:
    """Duller or brighter, and perhaps with no bass, as from a small speaker."""
    bands = np.arange(BANDS)
    gains = random.normal(0, 2) * bands / BANDS
    if random.random() < 0.25:
        gains -= np.maximum(random.uniform(1, 7) - bands, 0) * random.uniform(0.5, 2)
    return powers * np.exp(gains)


def in_a_hall(powers: np.ndarray, random: Generator) -> np.ndarray:
    """Each band's power dies away slowly and unevenly."""
    decay = np.exp(-1 / random.uniform(2, 18))
    tail = lfilter([0, (1 - decay) * 10 ** random.uniform(-2, -0.2)], [1, -decay], powers, axis=0)
    return powers + tail * random.gamma(3, 1 / 3, powers.shape)


def through_a_microphone(powers: np.ndarray, random: Generator) -> np.ndarray:
    """Gives the powers of the bands another colour."""
    gains = np.interp(np.arange(BANDS), np.linspace(0, BANDS, 6), random.normal(0, 1, 6))
    if random.random() < 0.1:
        gains[random.integers(28, BANDS) :] = -20  # a telephone, or a low rate
    powers = powers * np.exp(gains)
    if random.random() < 0.15:
        # A studio's compressor makes the quiet sounds nearly as loud as the vowels.
        energy = powers.sum(1, keepdims=True)
        powers = powers * (energy + 0.01 * energy.mean() + 1e-12) ** -random.uniform(0.2, 0.6)
    return powers
