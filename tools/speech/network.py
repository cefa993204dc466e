"""A stack of convolutions over time, which src/speech/network.rs runs."""

from dataclasses import dataclass
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np

from features import BANDS

Layers = list[tuple[np.ndarray, np.ndarray]]
"""Each layer's weights, with a column for each output, and its biases."""


@dataclass
class Network:
    width: int
    taps: list[tuple[int, int]]
    """Each layer's number of taps, and the frames between them."""
    class_of_output: np.ndarray
    """The probabilities of the outputs of one class are summed."""

    @property
    def context(self) -> int:
        """The frames to each side that an output depends on."""
        return sum(taps // 2 * spacing for taps, spacing in self.taps)

    def initial(self, random: np.random.Generator) -> Layers:
        layers = []
        for index, (taps, _) in enumerate(self.taps):
            inputs = taps * (BANDS if index == 0 else self.width)
            outputs = len(self.class_of_output) if index == len(self.taps) - 1 else self.width
            weights = random.standard_normal((inputs, outputs)) * (2 if index == 0 else 0.5) / np.sqrt(inputs)
            layers.append((weights.astype("f4"), np.zeros(outputs, "f4")))
        return layers

    def scores(self, layers: Layers, features: np.ndarray) -> jax.Array:
        """The result is shorter than the features by the context at each end."""
        values = jnp.asarray(features)
        for index, ((weights, bias), (taps, spacing)) in enumerate(zip(layers, self.taps)):
            reach = taps // 2 * spacing
            length = len(values) - 2 * reach
            stacked = jnp.concatenate([values[tap * spacing :][:length] for tap in range(taps)], 1)
            sums = stacked @ weights + bias
            if index + 1 < len(layers):
                values = jax.nn.relu(sums) + (0 if index == 0 else values[reach:][:length])
        return sums

    def by_class(self, probabilities: jax.Array) -> jax.Array:
        return probabilities @ np.eye(self.class_of_output.max() + 1, dtype="f4")[self.class_of_output]

    def save(self, layers: Layers, path: Path) -> None:
        """Writes the format that src/speech/network.rs describes."""
        with path.open("wb") as file:
            file.write(bytes([len(layers)]))
            for (weights, bias), (taps, spacing) in zip(jax.device_get(layers), self.taps):
                scales = np.abs(weights).max(0) / 127
                file.write(bytes([taps, spacing, len(weights) // taps, len(bias)]))
                for column, scale in enumerate(scales):
                    file.write(np.array([scale, bias[column]], "<f4").tobytes())
                    file.write(np.rint(weights[:, column] / scale).astype("i1").tobytes())
            file.write(self.class_of_output.astype("u1").tobytes())


def load(path: Path) -> Layers:
    layers: Layers = []
    with path.open("rb") as file:
        for _ in range(file.read(1)[0]):
            taps, _, inputs, outputs = file.read(4)
            column = np.dtype([("scale", "<f4"), ("bias", "<f4"), ("weights", "i1", taps * inputs)])
            columns = np.frombuffer(file.read(outputs * column.itemsize), column)
            layers.append((columns["weights"].T * columns["scale"], columns["bias"].copy()))
    return layers
