"""What the model makes of a short sound. A test holds the chain to the same answer."""

import jax
import numpy as np

from ambience.features import hear, silent_past
from ambience.network import TOPOLOGY
from ambience.pool import mix_powers
from common.bands import HOP, spectra
from common.network import Weights, silent_state, step

EXAMPLE_FRAMES = 16


def example(weights: Weights) -> dict[str, object]:
    """A third of a second at 24 kHz: a note on each side, a later one in the middle, and decaying noise."""
    seconds = np.arange(EXAMPLE_FRAMES * HOP) / 24000
    notes = [sum(np.sin(2 * np.pi * k * hz * seconds) / k for k in range(1, 20)) for hz in (196, 247, 147)]
    room = np.random.default_rng(0).normal(0, 1, (2, len(seconds))) * np.exp(-4 * seconds)
    pair = np.round(2000 * (np.stack(notes[:2]) + notes[2] * (seconds > 0.15)) + 900 * room)
    powers = mix_powers(spectra(np.pad(pair / 32768, ((0, 0), (HOP, 0))).astype(np.float32)))
    _, features = jax.lax.scan(hear, silent_past(1), powers[..., None])
    _, answer = jax.lax.scan(lambda state, frame: step(weights, state, frame), silent_state(TOPOLOGY, 1), features)
    gains = np.asarray(answer.gains, float).reshape(EXAMPLE_FRAMES, -1).round(4).tolist()
    return {"pair": pair.astype(int).tolist(), "gains": gains}
