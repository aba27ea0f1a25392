"""What the network hears of a frame. dsp-ts/speech/ works out the same, and a test holds the two together."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from common.bands import BANDS, BINS, Complex, pooled, shared, turned

FEATURES = 9

#: How much of each leaky average is left after a frame.
KEPT_FIT = 0.82
KEPT_USUAL = 0.95
KEPT_LEVEL = 0.985
SILENCE = 1e-14
#: A clue that has less of the mid's power is taken for rounding noise.
FAINTEST_CLUE = 1e-4


class Fit(NamedTuple):
    """The sums of a least-squares fit in each bin."""

    cross: Complex
    power: Array


class Past(NamedTuple):
    mid: Complex
    to_side: Fit
    to_earlier: Fit
    usual: Array
    level: Array


def silent_past(scenes: int) -> Past:
    zeros = jnp.zeros((scenes, BINS))
    fit = Fit(Complex(zeros, zeros), zeros)
    return Past(Complex(zeros, zeros), fit, fit, jnp.zeros((scenes, BANDS)), jnp.zeros((scenes, 1)))


def predicted(fit: Fit, clue: Complex, mid: Complex) -> Complex:
    """It has at most twice the power of the mid, whatever the clue does."""
    re, im = (part / (fit.power + SILENCE) for part in fit.cross)
    guess = Complex(re * clue.re - im * clue.im, re * clue.im + im * clue.re)
    limit = jnp.sqrt(jnp.minimum(2 * shared(mid, mid) / (shared(guess, guess) + SILENCE), 1))
    return Complex(limit * guess.re, limit * guess.im)


def refitted(fit: Fit, mid: Complex, clue: Complex, weight: Array) -> Fit:
    cross = Complex(
        KEPT_FIT * fit.cross.re + weight * shared(mid, clue), KEPT_FIT * fit.cross.im + weight * turned(mid, clue)
    )
    return Fit(cross, KEPT_FIT * fit.power + weight * (shared(clue, clue) + FAINTEST_CLUE * shared(mid, mid)))


class Heard(NamedTuple):
    #: Features by bands by scenes.
    features: Array
    #: The mid, and what the side and the frame before predict of it. The speech is a sum of the three.
    parts: tuple[Complex, Complex, Complex]
    #: The power that each of those shares with itself and with each later one, by band.
    powers: list[Array]


def hear(past: Past, mid: Complex, side: Complex) -> tuple[Past, Heard]:
    parts = (mid, predicted(past.to_side, side, mid), predicted(past.to_earlier, past.mid, mid))
    powers = [pooled(shared(a, b)) for i, a in enumerate(parts) for b in parts[i:]]
    own, with_side, with_earlier, by_side, _, by_earlier = powers
    total = own + (sides := pooled(shared(side, side)))
    level = KEPT_LEVEL * past.level + (1 - KEPT_LEVEL) / BANDS * total.sum(axis=-1, keepdims=True)
    floor = 1e-6 * level + SILENCE
    usual = KEPT_USUAL * past.usual + (1 - KEPT_USUAL) * own
    own, total = own + floor, total + floor
    features = [
        0.25 * jnp.log(own / (level + SILENCE)) + 1,
        0.4 * jnp.log(own / (usual + floor) + 1e-3),
        0.3 * jnp.log(sides / total + 1e-4) + 1,
        3 * pooled(shared(mid, side)) / total,
        3 * pooled(turned(mid, side)) / total,
        0.7 * jnp.log(1.01 + (by_side - 2 * with_side) / own),
        3 * with_side / (own + by_side),
        0.7 * jnp.log(1.01 + (by_earlier - 2 * with_earlier) / own),
        3 * with_earlier / (own + by_earlier),
    ]
    # A loud frame may hold a voice, so it counts for less.
    power = shared(mid, mid) + SILENCE
    to_side = refitted(past.to_side, mid, side, (power + shared(side, side)) ** -0.5)
    to_earlier = refitted(past.to_earlier, mid, past.mid, 1 / (power + 0.2 * shared(past.mid, past.mid)))
    return Past(mid, to_side, to_earlier, usual, level), Heard(jnp.stack(features).swapaxes(1, 2), parts, powers)
