"""The examples that teach visemes: each recording in another voice and place, and sounds with no voice."""

from collections import defaultdict

import numpy as np
from numpy.random import Generator

import voices
from backgrounds import Backgrounds, excerpt
from features import BANDS, Example, band_powers, without_colour
from recordings import Recording
from studio import through_a_microphone, with_a_background

# An epoch has an excerpt for every so many frames that a person has recorded. The learners are many,
# and their labels are less exact.
FRAMES_FOR_AN_EXCERPT = 1000
LEARNERS_FRAMES_FOR_AN_EXCERPT = 2000
MAX_EXCERPTS_OF_SPEAKER = 50
MAX_FRAMES_IN_EXCERPT = 330
SOUNDS_WITH_NO_VOICE = 260
# The frames of silence that are kept before and after the speech of a recording, at the most.
KEPT_SILENCE = 25


def for_an_epoch(recordings: list[Recording], backgrounds: Backgrounds, random: Generator) -> list[Example]:
    """The labels are phones."""
    examples = [no_voice(backgrounds, random) for _ in range(SOUNDS_WITH_NO_VOICE)]
    by_speaker: defaultdict[str, list[Recording]] = defaultdict(list)
    for one in recordings:
        by_speaker[one.speaker].append(one)
    for own in by_speaker.values():
        frames = sum(len(one.phones) for one in own)
        count = frames / (LEARNERS_FRAMES_FOR_AN_EXCERPT if own[0].is_a_learner else FRAMES_FOR_AN_EXCERPT)
        chosen = random.integers(len(own), size=min(int(count + random.random()), MAX_EXCERPTS_OF_SPEAKER))
        examples += [disguised(own[index], backgrounds, random) for index in chosen]
    return examples


def disguised(recording: Recording, backgrounds: Backgrounds, random: Generator) -> Example:
    power, phones = in_another_voice(trimmed(recording, random), random)
    power = with_a_background(power, backgrounds, random)
    features = without_colour(through_a_microphone(band_powers(power, random.uniform(0.9, 1.1)), random))
    # Two runs of bands are blanked, so that the network leans on no single one.
    for _ in range(2):
        first = random.integers(BANDS)
        features[:, first : first + random.integers(7)] = 0
    return features, phones


def no_voice(backgrounds: Backgrounds, random: Generator) -> Example:
    frames = int(random.uniform(50, 400))
    sounds = backgrounds.music if random.random() < 0.87 else backgrounds.effects
    hiss = excerpt(backgrounds.noises, frames, random) * np.float32(10 ** random.uniform(-7, -1.5))
    powers = band_powers(excerpt(sounds, frames, random) + hiss, random.uniform(0.75, 1.3))
    return without_colour(through_a_microphone(powers, random)), np.zeros(frames, np.int8)


def trimmed(recording: Recording, random: Generator) -> Recording:
    """An excerpt with no long pause at its ends. A game's lines are a word or two, so some are as short."""
    spoken = np.flatnonzero(recording.phones)
    first, last = spoken[0] - KEPT_SILENCE, spoken[-1] + KEPT_SILENCE
    if random.random() < 0.2:
        first = random.choice(spoken) - random.integers(KEPT_SILENCE)
        last = first + random.integers(40, 130)
    elif last - first > MAX_FRAMES_IN_EXCERPT:
        first = random.integers(first, last - MAX_FRAMES_IN_EXCERPT)
        last = first + MAX_FRAMES_IN_EXCERPT
    return recording.between(max(first, 0), last)


def in_another_voice(recording: Recording, random: Generator) -> voices.Voice:
    choice = random.random()
    if choice < 0.62:
        return voices.resampled(recording, random.uniform(0.84, 1.18), random)
    if choice < 0.77:
        return voices.resampled(recording, random.uniform(1.18, 2.1), random)
    if choice < 0.79:
        return voices.resampled(recording, random.uniform(0.6, 0.84), random)
    if choice < 0.93:
        return voices.acted(recording, random)
    return voices.sung(recording, random)
