"""Trains one of the two networks of lip sync, and writes its weights into src/speech/.

    pip install -r tools/speech/requirements.txt
    python tools/speech/train.py visemes|voice SOUND_FONT FOLDER...

Each FOLDER holds sound files, named `speaker_anything`, and transcripts.tsv, with a file's name and
its words on each line. SOUND_FONT is a General MIDI .sf2 file, which FluidSynth plays. docs/speech.md
says what the shipped weights were trained on.
"""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.random import Generator

import recordings
import viseme_examples
import voice_examples
from backgrounds import Backgrounds
from features import Example
from network import Layers, Network, load
from recordings import VISEME_OF_PHONE, Recording

# A batch is several pieces from different examples, end to end.
FRAMES_IN_BATCH = 2560


@dataclass
class Task:
    network: Network
    examples_for_an_epoch: Callable[[list[Recording], Backgrounds, Generator], list[Example]]
    frames_in_piece: int
    epochs: int


TASKS = {
    "visemes": Task(
        Network(160, [(5, 1), (3, 1), (3, 2), (3, 4), (3, 8), (3, 2), (3, 1), (1, 1)], VISEME_OF_PHONE),
        viseme_examples.for_an_epoch,
        frames_in_piece=320,
        epochs=140,
    ),
    "voice": Task(
        Network(56, [(5, 1), (3, 1), (3, 2), (3, 4), (3, 8), (3, 16), (3, 32), (1, 1)], np.arange(2)),
        voice_examples.for_an_epoch,
        frames_in_piece=2560,
        epochs=40,
    ),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("sound_font", type=Path)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--epochs", type=int)
    parser.add_argument("--rate", type=float, default=2.5e-3, help="the highest learning rate")
    parser.add_argument("--start", type=Path, help="weights to go on from, in place of random ones")
    options = parser.parse_args()

    task = TASKS[options.task]
    epochs = options.epochs or task.epochs
    speech = [one for folder in options.folders for one in recordings.load(folder) if one.phones.any()]
    random = np.random.default_rng(1)
    backgrounds = Backgrounds(options.sound_font, random)
    layers = load(options.start) if options.start else task.network.initial(random)
    optimiser = optax.chain(optax.clip_by_global_norm(1), optax.adamw(1, b2=0.98, weight_decay=0.08))
    state = optimiser.init(layers)

    @jax.jit
    def step(
        layers: Layers, state: optax.OptState, rate: float, batch: Example
    ) -> tuple[Layers, optax.OptState, jax.Array]:
        value, gradients = jax.value_and_grad(partial(loss, task.network))(layers, *batch)
        updates, state = optimiser.update(gradients, state, layers)
        return jax.tree.map(lambda old, update: old + rate * update, layers, updates), state, value

    for epoch in range(epochs):
        batches = list(batches_of(task, task.examples_for_an_epoch(speech, backgrounds, random), random))
        losses = []
        for index, batch in enumerate(batches):
            progress = (epoch + index / len(batches)) / epochs
            # The rate warms up over the first 3% of the training, and then falls linearly.
            rate = options.rate * min(progress / 0.03 + 0.01, 1.005 - progress)
            layers, state, value = step(layers, state, rate, batch)
            losses.append(value)
        print(f"epoch {epoch + 1}: loss {np.mean(losses):.3f}", flush=True)
        task.network.save(layers, Path(__file__).parents[2] / f"src/speech/{options.task}.bin")


def batches_of(task: Task, examples: list[Example], random: Generator) -> Iterator[Example]:
    shuffled = [examples[index] for index in random.permutation(len(examples))]
    features, labels = (np.concatenate(part) for part in zip(*shuffled))
    piece, context = task.frames_in_piece, task.network.context
    pieces_in_batch = FRAMES_IN_BATCH // piece
    starts = random.permutation(np.arange(0, len(labels) - piece, piece - 2 * context))
    is_inside = np.abs(np.arange(piece) - (piece - 1) / 2) < piece / 2 - context
    for first in range(0, len(starts) - pieces_in_batch, pieces_in_batch):
        frames = starts[first : first + pieces_in_batch, None] + np.arange(piece)
        yield features[frames.ravel()], np.where(is_inside, labels[frames], -1).ravel()[context:-context]


def loss(network: Network, layers: Layers, features: np.ndarray, labels: np.ndarray) -> jax.Array:
    """Both the outputs and their classes count, since phones teach more than visemes alone would."""
    scores = network.scores(layers, features)
    wanted = jax.nn.one_hot(labels, scores.shape[1])
    of_outputs = optax.softmax_cross_entropy(scores, optax.smooth_labels(wanted, 0.05))
    of_classes = -(network.by_class(wanted) * jnp.log(network.by_class(jax.nn.softmax(scores)) + 1e-9)).sum(1)
    return ((of_outputs + of_classes) * (labels >= 0)).sum() / (labels >= 0).sum()


if __name__ == "__main__":
    main()
