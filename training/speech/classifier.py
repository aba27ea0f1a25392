"""The second stage of training: a small branch on the finished separator, which tells singing and cries from talk.

Teaching the separator itself about them costs talk 0.3 to 2 dB, as instruments then pass for voices.
Most of its singing and cries are talk that Praat puts on a new pitch.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax import Array
from numpy.random import Generator

from common.bands import BANDS, Complex
from common.corpus import Corpus
from common.loop import Options, Task, train
from common.network import State, Weights, silent_state, squashed, step, updated
from common.sources import Kind
from speech.features import Past, hear, silent_past
from speech.network import TOPOLOGY
from speech.separator import STRETCH_FRAMES, STRETCHES
from speech.voice_scenes import make_voice_scene

CHANNELS = 6
UNITS = 48
SHAPES = {
    "kind_local": (TOPOLOGY.features + TOPOLOGY.channels + TOPOLOGY.gains, CHANNELS),
    "kind_gather": (CHANNELS * BANDS + TOPOLOGY.units, UNITS),
    "kind_recur": (2 * UNITS, 2 * UNITS),
    "kind_verdicts": (UNITS, 2),
}

#: What the scenes of a group have. Music has no voice, and may be effects or noise too.
SCENE_KINDS: list[Kind] = ["speech", "singing", "cries", "speech", "singing", "music", "speech", "singing"] * 2


class Inputs(NamedTuple):
    """What the separator hears, remembers and answers."""

    per_band: Array
    units: Array


class Batch(NamedTuple):
    inputs: Inputs
    #: Frames by scenes.
    heard: Array


@jax.jit
def inputs_of(
    separator: Weights, past: tuple[Past, State], mid: Array, side: Array
) -> tuple[tuple[Past, State], Inputs]:
    def follow(before: tuple[Past, State], frame: tuple[Array, Array]) -> tuple[tuple[Past, State], Inputs]:
        past, heard = hear(before[0], *(Complex(each.real, each.imag) for each in frame))
        state, answer = step(separator, before[1], heard.features)
        per_band = jnp.concatenate([heard.features, state.traces, squashed(answer.gains)])
        return (past, state), Inputs(per_band, state.units)

    return jax.lax.scan(follow, past, (mid, side))


def classify(weights: Weights, units: Array, inputs: Inputs) -> tuple[Array, Array]:
    """One frame. It gives the log odds that someone sings, and that someone cries out."""

    def layer(name: str, *parts: Array) -> Array:
        joined = jnp.concatenate(parts)
        return weights[name].T @ joined.reshape(len(joined), -1) + weights[f"{name}_bias"][:, None]

    local = jax.nn.relu(layer("kind_local", inputs.per_band)).reshape(CHANNELS * BANDS, -1)
    units = updated(units, layer("kind_recur", jax.nn.relu(layer("kind_gather", local, inputs.units)), units))
    return units, layer("kind_verdicts", units)


def loss(weights: Weights, state: State, batch: Batch) -> tuple[Array, tuple[State, Array]]:
    units, log_odds = jax.lax.scan(partial(classify, weights), state.units, batch.inputs)
    sings, cries = (np.array([each == kind for each in SCENE_KINDS]) for kind in ("singing", "cries"))
    # A singer's rests don't count. The time without a voice counts little.
    counts = jnp.where(batch.heard, 1, 0.2 * ~sings)
    singing = optax.sigmoid_binary_cross_entropy(log_odds[:, 0], sings[None]) * counts
    crying = optax.sigmoid_binary_cross_entropy(log_odds[:, 1], cries & batch.heard)
    errors = (singing + crying).mean(axis=0)
    return errors.mean(), (State(state.traces, units), errors)


def batches(separator: Weights, corpus: Corpus, random: Generator) -> Iterator[Batch]:
    scenes = [make_voice_scene(corpus, kind, STRETCHES * STRETCH_FRAMES, random) for kind in SCENE_KINDS]
    past = (silent_past(len(scenes)), silent_state(TOPOLOGY, len(scenes)))
    for start in range(0, STRETCHES * STRETCH_FRAMES, STRETCH_FRAMES):
        parts = zip(*scenes, strict=True)
        mid, side, heard = (np.stack([each[start : start + STRETCH_FRAMES] for each in part], axis=1) for part in parts)
        past, inputs = inputs_of(separator, past, mid, side)
        yield Batch(inputs, jnp.asarray(heard))


def classifier_weights(separator: Weights, corpus: Corpus, held_out: Corpus, options: Options) -> Weights:
    random, weights = np.random.default_rng(options.seed), {}
    for name, (inputs, outputs) in SHAPES.items():
        weights[name] = jnp.asarray(random.normal(0, inputs**-0.5, (inputs, outputs)), jnp.float32)
        weights[f"{name}_bias"] = jnp.zeros(outputs)
    task = Task(
        name="classifier",
        weights=weights,
        state=State(jnp.zeros((0, len(SCENE_KINDS))), jnp.zeros((UNITS, len(SCENE_KINDS)))),
        loss=loss,
        batches=partial(batches, separator, corpus),
        held_out_batches=partial(batches, separator, held_out),
        stretches=STRETCHES,
        rate_scale=0.5,
    )
    return train(task, options)
