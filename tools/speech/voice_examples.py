"""The examples that teach a voice from other sounds: short lines of every kind, and as many clips with no voice."""

import numpy as np
from numpy.random import Generator

import voices
from backgrounds import Backgrounds, excerpt
from features import Example, band_powers, without_level
from recordings import IS_VOWEL, Recording
from studio import in_a_hall, through_a_microphone, with_a_background, with_a_tilt

CLIPS_OF_EACH_KIND = 2500
MAX_FRAMES = 400
# A line needs this many frames of vowels.
MIN_VOWEL_FRAMES = 7
# The player repeats a sound's first and last frames as far as the network reaches, which is this far.
MAX_PADDING = 65


def for_an_epoch(recordings: list[Recording], backgrounds: Backgrounds, random: Generator) -> list[Example]:
    """The label is 1 for a voice, and 0 for any other sound. Pauses do not count."""
    clips = [line(recordings, backgrounds, random) for _ in range(CLIPS_OF_EACH_KIND)]
    clips += [no_voice(backgrounds, random) for _ in range(CLIPS_OF_EACH_KIND)]
    return [as_a_file(power, labels, random) for power, labels in clips]


def line(recordings: list[Recording], backgrounds: Backgrounds, random: Generator) -> Example:
    choice = random.random()
    is_short = choice > 0.58 or random.random() < 0.5
    words = some_words(recordings, int(random.integers(20, 90) if is_short else random.integers(90, 260)), random)
    if choice < 0.2:
        power, phones = voices.resampled(words, random.uniform(0.7, 1.2), random)
    elif choice < 0.45:
        power, phones = voices.resampled(words, random.uniform(1.1, 2.1), random)
    elif choice < 0.58:
        power, phones = voices.acted(words, random)
    elif choice < 0.74:
        power, phones = voices.exclaimed(words, random)
    elif choice < 0.84:
        power, phones = voices.held(words, random)
    else:
        power, phones = voices.sung(words, random)
    power, labels = between_silences(power[:MAX_FRAMES], np.where(phones[:MAX_FRAMES] > 0, 1, -1), random)
    return band_powers(with_a_background(power, backgrounds, random), random.uniform(0.9, 1.1)), labels


def some_words(recordings: list[Recording], frames: int, random: Generator) -> Recording:
    while True:
        recording = recordings[random.integers(len(recordings))]
        first = max(random.choice(np.flatnonzero(recording.phones)) - random.integers(15), 0)
        words = recording.between(first, first + frames)
        if IS_VOWEL[words.phones].sum() >= MIN_VOWEL_FRAMES:
            return words


def no_voice(backgrounds: Backgrounds, random: Generator) -> Example:
    frames = int(random.integers(30, 300))
    kind = random.choice(3, p=[0.76, 0.22, 0.02])
    power = excerpt([backgrounds.music, backgrounds.effects, backgrounds.noises][kind], frames, random)
    if random.random() < 0.25:
        power = power + excerpt(backgrounds.music, frames, random) * np.float32(10 ** random.uniform(-1.5, 0))
    power, labels = between_silences(power, np.where(power.mean(1) > 0.02, 0, -1), random)
    return band_powers(with_a_background(power, backgrounds, random), random.uniform(0.75, 1.3)), labels


def between_silences(power: np.ndarray, labels: np.ndarray, random: Generator) -> Example:
    if random.random() < 0.5:
        return power, labels
    before, after = random.integers(1, 40, 2)
    floor = power.mean() * 10 ** random.uniform(-9, -4)
    power = np.pad(power, ((before, after), (0, 0)), constant_values=floor)
    return power, np.pad(labels, (before, after), constant_values=-1)


def as_a_file(powers: np.ndarray, labels: np.ndarray, random: Generator) -> Example:
    powers = with_a_tilt(in_a_hall(powers, random) if random.random() < 0.4 else powers, random)
    features = without_level(through_a_microphone(powers, random))
    padding = MAX_PADDING if len(labels) < 100 and random.random() < 0.6 else int(random.integers(5, 35))
    return np.pad(features, ((padding, padding), (0, 0)), mode="edge"), np.pad(labels, padding, constant_values=-1)
