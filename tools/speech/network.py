"""A stack of convolutions over time, which src/speech/network.rs runs."""

from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np

from features import BANDS
from recordings import PHONES, VISEME_OF_PHONE

WIDTH = 160
# Each layer's number of taps, and the frames between them.
LAYERS = [(5, 1), (3, 1), (3, 2), (3, 4), (3, 8), (3, 2), (3, 1), (1, 1)]
# The frames to each side that an output depends on.
CONTEXT = sum(taps // 2 * spacing for taps, spacing in LAYERS)


def initial(random: np.random.Generator) -> list:
    layers = []
    for index, (taps, _) in enumerate(LAYERS):
        inputs = taps * (BANDS if index == 0 else WIDTH)
        outputs = len(PHONES) if index == len(LAYERS) - 1 else WIDTH
        weights = random.standard_normal((inputs, outputs), "f4") * (2 if index == 0 else 0.5) / np.sqrt(inputs)
        layers.append((weights.astype("f4"), np.zeros(outputs, "f4")))
    return layers


def phone_scores(layers: list, features):
    """The result is shorter than the features by CONTEXT at each end."""
    values = features
    for index, ((weights, bias), (taps, spacing)) in enumerate(zip(layers, LAYERS)):
        reach = taps // 2 * spacing
        length = len(values) - 2 * reach
        stacked = jnp.concatenate([values[tap * spacing :][:length] for tap in range(taps)], 1)
        sums = stacked @ weights + bias
        if index == len(LAYERS) - 1:
            return sums
        values = jax.nn.relu(sums) + (0 if index == 0 else values[reach:][:length])


def viseme_log_probabilities(scores):
    groups = np.eye(VISEME_OF_PHONE.max() + 1, dtype="f4")[VISEME_OF_PHONE]
    return jnp.log(jax.nn.softmax(scores) @ groups + 1e-9)


def save(layers: list, path: Path) -> None:
    """Writes the format that src/speech/network.rs describes."""
    with path.open("wb") as file:
        file.write(bytes([len(LAYERS)]))
        for (weights, bias), (taps, spacing) in zip(layers, LAYERS):
            weights = np.asarray(weights)
            scales = np.abs(weights).max(0) / 127
            file.write(bytes([taps, spacing, len(weights) // taps, len(bias)]))
            for column, scale in enumerate(scales):
                file.write(np.array([scale, bias[column]], "<f4").tobytes())
                file.write(np.rint(weights[:, column] / scale).astype("i1").tobytes())
        file.write(VISEME_OF_PHONE.astype("u1").tobytes())
