"""What the model makes of a short sound. A test holds the chain to the same answer."""

from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from common.bands import HOP, spectra
from common.network import Weights, silent_state, step
from speech.classifier import UNITS, classify, inputs_of
from speech.features import silent_past
from speech.loss import listen
from speech.network import TOPOLOGY

EXAMPLE_FRAMES = 24


def example(weights: Weights) -> dict[str, object]:
    """Half a second at 24 kHz: a gliding buzz in the middle, over a chord and noise at the sides."""
    seconds = np.arange(EXAMPLE_FRAMES * HOP) / 24000
    turns = 120 * seconds + 90 * seconds**2
    buzz = sum(np.sin(2 * np.pi * k * turns) / k for k in range(1, 30)) * np.sin(2 * np.pi * seconds) ** 2
    chord = np.stack([np.sin(2 * np.pi * np.outer(hz, seconds)).sum(axis=0) for hz in ([220, 330], [277, 330])])
    pair = np.round(3000 * buzz + 800 * chord + np.random.default_rng(0).normal(0, 200, chord.shape))
    left, right = spectra(np.pad(pair / 32768, ((0, 0), (HOP, 0))).astype(np.float32))[:, :, None]
    _, stretch = listen(silent_past(1), left + right, left - right, left)
    _, answer = jax.lax.scan(
        lambda state, features: step(weights, state, features), silent_state(TOPOLOGY, 1), stretch.features
    )
    _, inputs = inputs_of(weights, (silent_past(1), silent_state(TOPOLOGY, 1)), left + right, left - right)
    _, kinds = jax.lax.scan(partial(classify, weights), jnp.zeros((UNITS, 1)), inputs)
    answers = {"gains": answer.gains, "verdicts": answer.verdicts, "kinds": kinds}
    return {"pair": pair.astype(int).tolist()} | {
        name: np.asarray(each, float).reshape(EXAMPLE_FRAMES, -1).round(4).tolist() for name, each in answers.items()
    }
