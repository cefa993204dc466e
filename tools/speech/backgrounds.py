"""Makes sounds that are no speech: noise, effects, and random music for sampled instruments."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import mido
import numpy as np
import soundfile
from numpy.random import Generator
from scipy.fft import irfft, next_fast_len, rfft
from scipy.signal import iirpeak, lfilter

from features import RATE, spectra

PIECES_OF_MUSIC = 800
SECONDS_OF_PIECE = 5
# General MIDI's programs, without its choirs, its voices and its breath.
INSTRUMENTS = sorted(set(range(128)) - {52, 53, 54, 85, 91, 94, 121})
DRUM_CHANNEL = 9


class Backgrounds:
    """The power spectra of many short sounds, made once."""

    def __init__(self, sound_font: Path, random: Generator) -> None:
        length = SECONDS_OF_PIECE * RATE
        band = played(score(random), sound_font)[: PIECES_OF_MUSIC * length].reshape(-1, length)
        music = [*band, *(synthesiser(length, random) for _ in range(80))]
        self.music = [spectra(piece) for piece in music if piece.std() > 1e-5]
        self.noises = [spectra(noise(length, random)) for _ in range(60)]
        self.effects = [spectra(bursts(length, random)) for _ in range(40)]
        self.effects += [spectra(effects(length, random)) for _ in range(260)]


def excerpt(sounds: list[np.ndarray], frames: int, random: Generator) -> np.ndarray:
    """A part of one of the sounds, with a mean power of 1."""
    sound = sounds[random.integers(len(sounds))]
    first = random.integers(max(len(sound) - frames, 1))
    power = sound.take(first + np.arange(frames), axis=0, mode="wrap")
    return power / (power.mean() + 1e-12)


def score(random: Generator) -> mido.MidiFile:
    """Each piece has up to four instruments. Half are solos, which are the most like a singer."""
    events: list[tuple[float, mido.Message]] = []
    for start in range(0, PIECES_OF_MUSIC * SECONDS_OF_PIECE, SECONDS_OF_PIECE):
        channels = list(range(1 if random.random() < 0.5 else random.integers(2, 5)))
        if random.random() < 0.35:
            channels.append(DRUM_CHANNEL)
        beat = random.uniform(0.1, 0.35)
        for channel in channels:
            events += [(start + time, message) for time, message in part(channel, beat, random)]
    track = mido.MidiTrack()
    tick = 0
    for time, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=round(time * 1000) - tick))
        tick = round(time * 1000)
    # At the default tempo, 500 ticks a beat make a tick a millisecond.
    return mido.MidiFile(ticks_per_beat=500, tracks=[track])


def part(channel: int, beat: float, random: Generator) -> list[tuple[float, mido.Message]]:
    program = 0 if channel == DRUM_CHANNEL else int(random.choice(INSTRUMENTS))
    vibrato = max(int(random.integers(-120, 90)), 0)
    events = [
        (0.0, mido.Message("program_change", channel=channel, program=program)),
        (0.0, mido.Message("control_change", channel=channel, control=1, value=vibrato)),
    ]
    lowest, span = (35, 35) if channel == DRUM_CHANNEL else (random.integers(32, 76), 14)
    longest, legato = random.choice([2, 3, 5, 9]), random.uniform(0.5, 1)
    time = 0.01
    while time < SECONDS_OF_PIECE - 0.2:
        length = beat * random.integers(1, longest)
        note, velocity = int(lowest + random.integers(span)), int(random.integers(60, 128))
        if random.random() < 0.88:
            end = min(time + length * legato, SECONDS_OF_PIECE - 0.05)
            events.append((time, mido.Message("note_on", channel=channel, note=note, velocity=velocity)))
            events.append((end, mido.Message("note_off", channel=channel, note=note)))
        time += length
    return [*events, (SECONDS_OF_PIECE, mido.Message("control_change", channel=channel, control=1, value=0))]


def played(music: mido.MidiFile, sound_font: Path) -> np.ndarray:
    with TemporaryDirectory() as folder:
        music.save(f"{folder}/music.mid")
        command = ["fluidsynth", "-niq", "-C0", "-O", "float", "-r", str(RATE), "-F", "music.wav"]
        subprocess.run([*command, sound_font.absolute(), "music.mid"], cwd=folder, check=True)
        return soundfile.read(f"{folder}/music.wav", dtype="float32")[0].mean(1)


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


def effects(length: int, random: Generator) -> np.ndarray:
    """A game's knocks, whooshes, bleeps and sirens, one after another."""
    samples = np.zeros(length + 2 * RATE)
    start = 0
    while start < length:
        count = int(2 ** random.uniform(-3.5, 1) * RATE)
        sound = sweep(count, random) if random.random() < 0.45 else ringing_noise(count, random)
        progress = np.linspace(0, 1, count)
        attack = np.minimum(progress / 10 ** random.uniform(-3, -0.3), 1)
        samples[start : start + count] += sound / sound.std() * attack * (1 - progress) ** random.uniform(0.2, 8)
        start += int(count * random.uniform(0.3, 1.5))
    return samples[:length]


def sweep(length: int, random: Generator) -> np.ndarray:
    seconds = np.arange(length) / RATE
    warble = np.sin(seconds * 2 * np.pi * 2 ** random.uniform(0, 5)) * max(random.uniform(-0.3, 0.3), 0)
    octaves = np.linspace(0, random.normal(0, 0.9), length) + warble
    turns = np.cumsum(2 ** (random.uniform(np.log2(60), np.log2(3000)) + octaves)) / RATE
    waves = [np.sin(2 * np.pi * turns), turns % 1 - 0.5, np.sign(turns % 1 - 0.5), np.abs(turns % 1 - 0.5) - 0.25]
    return waves[random.integers(len(waves))]


def ringing_noise(length: int, random: Generator) -> np.ndarray:
    """Noise or a rattle, through a few resonances."""
    source = noise(length, random)
    if random.random() < 0.4:
        source = source * (random.random(length) < 10 ** random.uniform(-3, -1.5)) + 0.003 * source
    samples = source / source.std() * 10 ** random.uniform(-2, 0)
    for _ in range(random.integers(1, 6)):
        ringing = lfilter(*iirpeak(2 ** random.uniform(6.5, 12.7), 2 ** random.uniform(1, 8), RATE), source)
        samples = samples + ringing / ringing.std() * random.random()
    return samples


def synthesiser(length: int, random: Generator) -> np.ndarray:
    """A few plain tones, plucked or bowed, and perhaps a drum."""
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
