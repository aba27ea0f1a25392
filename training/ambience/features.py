"""What the network hears of a frame. dsp-ts/ambience/features.ts works out the same, and a test holds the two together.

Arrays are bands by scenes, after any rows.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from common.bands import BANDS

FEATURES = 16

#: How much of each leaky average is left after a frame. Their time constants are 36 ms, 0.2 s and 0.7 s.
KEPT_QUICK = 0.55
KEPT_SLOW = 0.9
KEPT_LEVEL = 0.97
SILENCE = 1e-14


class Past(NamedTuple):
    quick: Array
    slow: Array
    level: Array


def silent_past(scenes: int) -> Past:
    return Past(jnp.zeros((5, BANDS, scenes)), jnp.zeros((5, BANDS, scenes)), jnp.zeros(scenes))


def image(powers: Array, floor: Array) -> list[Array]:
    """Where a band leans, how far it is in phase, and how far it is from being one coherent source."""
    mid, side, lean, turn, _ = powers
    total = mid + side + floor
    x, y, z = 2 * lean / total, (mid - side) / total, 2 * turn / total
    return [1.5 * x, 1.5 * y, 0.5 * jnp.log(jnp.maximum(1 - x * x - y * y - z * z, 0) + 3e-3) + 1]


def hear(past: Past, powers: Array) -> tuple[Past, Array]:
    mid, side, lean, turn, overlap = powers
    quick = KEPT_QUICK * past.quick + (1 - KEPT_QUICK) * powers
    slow = KEPT_SLOW * past.slow + (1 - KEPT_SLOW) * powers
    level = KEPT_LEVEL * past.level + (1 - KEPT_LEVEL) * (mid + side).mean(axis=0)
    floor = 1e-7 * level + SILENCE
    total, usual = mid + side + floor, slow[0] + slow[1] + floor

    def rise(now: Array, before: Array) -> Array:
        return 0.5 * jnp.log(jnp.maximum(now, 0) / (jnp.maximum(before, 0) + 1e-4 * usual) + 0.01) + 0.3

    features = [
        0.25 * jnp.log(total / (level + SILENCE)) + 1,
        rise(total + 2 * lean, usual + 2 * slow[2]),
        rise(total - 2 * lean, usual - 2 * slow[2]),
        rise(side, slow[1]),
        0.4 * jnp.log(side / total + 1e-3) + 1,
        3 * lean / total,
        3 * turn / total,
        3 * quick[3] / (quick[0] + quick[1] + floor),
        12 * overlap / total - 2,
        16 * slow[4] / usual - 2.5,
        *image(quick, floor),
        *image(slow, floor),
    ]
    return Past(quick, slow, level), jnp.stack(features)
