"""What the model makes of a short sound. A test holds the chain to the same answer."""

import jax
import numpy as np

from common.bands import HOP, spectra
from common.network import Weights, silent_state, step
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
    gains, verdicts = (np.asarray(each, float).reshape(EXAMPLE_FRAMES, -1).round(4).tolist() for each in answer)
    return {"pair": pair.astype(int).tolist(), "gains": gains, "verdicts": verdicts}
