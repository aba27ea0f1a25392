"""The network of both models, a frame at a time. The chain makes the same pass in TypeScript.

Arrays are channels by bands by scenes, or units by scenes.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from common.bands import BANDS

Weights = dict[str, Array]


class Topology(NamedTuple):
    #: Of each band.
    features: int
    channels: int
    #: The channels of each band that go to the part that sees all bands, and that come back from it.
    links: int
    units: int
    #: The outputs for each band, and those for the whole frame.
    gains: int
    verdicts: int

    @property
    def shapes(self) -> dict[str, tuple[int, int]]:
        """Each layer's inputs and outputs. A bias is one more input, which is always 1."""
        features, channels, links, units, gains, verdicts = self
        return {
            "local": (3 * features, channels),
            "trace": (2 * channels, 2 * channels),
            "narrow": (channels, links),
            "gather": (links * BANDS, units),
            "recur": (2 * units, 2 * units),
            "scatter": (units, links * BANDS),
            "join": (3 * channels + links + channels, channels),
            "gains": (channels, gains),
            "verdicts": (units, verdicts),
        }


class State(NamedTuple):
    #: What each band remembers of itself, and what the network remembers of the whole.
    traces: Array
    units: Array


class Answer(NamedTuple):
    #: For each band, before `squashed`.
    gains: Array
    #: Log odds, for the whole frame.
    verdicts: Array


def initial_weights(topology: Topology, seed: int) -> Weights:
    keys = jax.random.split(jax.random.key(seed), len(topology.shapes))
    weights = {"places": jnp.zeros((topology.channels, BANDS))}
    for key, (name, (inputs, outputs)) in zip(keys, topology.shapes.items(), strict=True):
        scale = 0.1 if name in ("gains", "verdicts") else 1
        weights[name] = jax.random.normal(key, (inputs, outputs)) * scale / inputs**0.5
        weights[f"{name}_bias"] = jnp.zeros(outputs)
    return weights


def silent_state(topology: Topology, scenes: int) -> State:
    return State(jnp.zeros((topology.channels, BANDS, scenes)), jnp.zeros((topology.units, scenes)))


def soft_sign(x: Array) -> Array:
    """Shaped like tanh, but a vector unit has its one root."""
    return x * jax.lax.rsqrt(1 + x * x)


def squashed(x: Array) -> Array:
    """It reaches 0 and 1, so that a band can be wholly shut or open."""
    return jnp.clip(0.5 + 0.52 * soft_sign(x), 0, 1)


def updated(memory: Array, both: Array) -> Array:
    """The first half of `both` says how far the memory moves, and the second where to."""
    gate, news = jnp.split(soft_sign(both), 2)
    return memory + (0.5 + 0.5 * gate) * (news - memory)


def with_neighbours(x: Array) -> list[Array]:
    """The band below, the band itself and the band above. Beyond the ends there are zeros."""
    padded = jnp.pad(x, ((0, 0), (1, 1), (0, 0)))
    return [padded[:, start : start + BANDS] for start in range(3)]


def step(weights: Weights, state: State, features: Array) -> tuple[State, Answer]:
    def layer(name: str, *inputs: Array) -> Array:
        joined = jnp.concatenate(inputs)
        result = weights[name].T @ joined.reshape(len(joined), -1) + weights[f"{name}_bias"][:, None]
        return result.reshape(-1, *joined.shape[1:])

    scenes = features.shape[-1]
    local = jax.nn.relu(layer("local", *with_neighbours(features)) + weights["places"][..., None])
    traces = updated(state.traces, layer("trace", local, state.traces))
    gathered = jax.nn.relu(layer("gather", layer("narrow", traces).reshape(-1, scenes)))
    units = updated(state.units, layer("recur", gathered, state.units))
    scattered = layer("scatter", units).reshape(-1, BANDS, scenes)
    joined = jax.nn.relu(layer("join", *with_neighbours(traces), scattered, local))
    return State(traces, units), Answer(layer("gains", joined), layer("verdicts", units))
