"""Trains the network that hears visemes, and writes src/speech/network.bin.

    pip install -r tools/speech/requirements.txt
    python tools/speech/train.py FOLDER

FOLDER holds sound files, each named `speaker_anything`, and transcripts.tsv, with a file's name and
its words on each line. The shipped weights come from 2.35 hours of CMU ARCTIC (speakers bdl and slt;
Carnegie Mellon University) and speechocean762 (Zhang et al. 2021, CC BY 4.0). The phones are
model-labelled, by PocketSphinx.
"""

import sys
from pathlib import Path

import jax
import numpy as np
import optax

import augment
import network
import recordings
from recordings import PHONES, VISEME_OF_PHONE, Recording

EPOCHS = 90
# A batch is several pieces from different recordings, end to end. A piece is this many frames.
PIECE = 240
PIECES_IN_BATCH = 8
# How much of a person's speech an epoch has, at the most. Two speakers would otherwise be half of it.
MAX_RECORDINGS_OF_SPEAKER = 330
SOUNDS_THAT_ARE_NO_SPEECH = 70
# The frames of silence that are kept before and after the speech of a recording.
KEPT_SILENCE = 25
WEIGHTS_FILE = Path(__file__).parents[2] / "src/speech/network.bin"


def main() -> None:
    everything = recordings.load(Path(sys.argv[1]))
    speakers = sorted({one.speaker for one in everything})
    held_out = set(speakers[7::14])
    training = [one for one in everything if one.speaker not in held_out]
    checking = [augment.as_recorded(one) for one in everything if one.speaker in held_out]
    print(f"{len(training)} recordings to train on, and {len(checking)} of {sorted(held_out)} to check")

    random = np.random.default_rng(1)
    layers = network.initial(random)
    optimiser = optax.chain(optax.clip_by_global_norm(1), optax.adamw(1, b2=0.98, weight_decay=0.08))
    state = optimiser.init(layers)

    @jax.jit
    def step(layers, state, rate, features, phones):
        value, gradients = jax.value_and_grad(loss)(layers, features, phones)
        updates, state = optimiser.update(gradients, state, layers)
        return jax.tree.map(lambda old, update: old + rate * update, layers, updates), state, value

    for epoch in range(EPOCHS):
        batches = list(batches_of(examples_for_an_epoch(training, random), random))
        losses = []
        for index, (features, phones) in enumerate(batches):
            progress = (epoch + index / len(batches)) / EPOCHS
            # The rate warms up over the first 3% of the training, and then falls linearly.
            rate = 2.5e-3 * min(progress / 0.03 + 0.01, 1.005 - progress)
            layers, state, value = step(layers, state, rate, features, phones)
            losses.append(value)
        print(f"epoch {epoch + 1}: loss {np.mean(losses):.3f}, visemes right {accuracy(layers, checking):.1%}", flush=True)
    network.save(layers, WEIGHTS_FILE)


def examples_for_an_epoch(training: list[Recording], random: np.random.Generator) -> list[augment.Example]:
    examples = [augment.no_speech(random) for _ in range(SOUNDS_THAT_ARE_NO_SPEECH)]
    counts: dict[str, int] = {}
    for index in random.permutation(len(training)):
        speaker = training[index].speaker
        counts[speaker] = counts.get(speaker, 0) + 1
        if counts[speaker] <= MAX_RECORDINGS_OF_SPEAKER:
            examples.append(without_long_pauses(augment.disguised(training[index], random)))
    return [examples[index] for index in random.permutation(len(examples))]


def without_long_pauses(example: augment.Example) -> augment.Example:
    features, phones = example
    spoken = np.flatnonzero(phones)
    kept = slice(max(spoken[0] - KEPT_SILENCE, 0), spoken[-1] + KEPT_SILENCE) if len(spoken) else slice(None)
    return features[kept], phones[kept]


def batches_of(examples: list[augment.Example], random: np.random.Generator):
    features, phones = (np.concatenate(part) for part in zip(*examples))
    starts = random.permutation(np.arange(0, len(phones) - PIECE, PIECE - 2 * network.CONTEXT))
    is_inside = np.abs(np.arange(PIECE) - (PIECE - 1) / 2) < PIECE / 2 - network.CONTEXT
    for first in range(0, len(starts) - PIECES_IN_BATCH, PIECES_IN_BATCH):
        frames = starts[first : first + PIECES_IN_BATCH, None] + np.arange(PIECE)
        labels = np.where(is_inside, phones[frames], -1).ravel()
        yield features[frames.ravel()], labels[network.CONTEXT : -network.CONTEXT]


def loss(layers, features, phones):
    """Phones teach more than visemes alone would. Frames labelled -1 do not count."""
    scores = network.phone_scores(layers, features)
    wanted = jax.nn.one_hot(phones, len(PHONES))
    of_phones = optax.softmax_cross_entropy(scores, optax.smooth_labels(wanted, 0.05))
    wanted_visemes = wanted @ np.eye(VISEME_OF_PHONE.max() + 1, dtype="f4")[VISEME_OF_PHONE]
    of_visemes = -(wanted_visemes * network.viseme_log_probabilities(scores)).sum(1)
    return ((of_phones + of_visemes) * (phones >= 0)).sum() / (phones >= 0).sum()


def accuracy(layers, examples: list[augment.Example]) -> float:
    """The fraction of the frames of speech whose viseme is heard rightly."""
    features, phones = (np.concatenate(part) for part in zip(*examples))
    phones = phones[network.CONTEXT : -network.CONTEXT]
    heard = network.viseme_log_probabilities(network.phone_scores(layers, features)).argmax(1)
    return float((np.asarray(heard) == VISEME_OF_PHONE[phones])[phones > 0].mean())


if __name__ == "__main__":
    main()
