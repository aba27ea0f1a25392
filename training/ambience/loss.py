"""How well the network's gains keep the dry sound out and the ambience whole, over a stretch of several scenes."""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import optax
from jax import Array

from ambience.features import KEPT_QUICK, Past, hear
from ambience.matrices import (
    Direction,
    Symmetric,
    direction_of,
    geometric_gains,
    in_left_right,
    model_gains,
    power_through,
)
from ambience.pool import AMBIENCE, DRY, MIX
from ambience.scenes import Kind
from common.bands import HZ, KNOTS
from common.network import State, Weights, step

#: Dry sound in the surrounds counts this many times as much as ambience that is missing there.
DRY_WEIGHT = 2.0
#: The error stops counting here, against the scene without its voice, or easy scenes would outweigh the hard ones.
ERROR_FLOOR = 0.015

# These are by `Kind`: for a band, for finished music and for a diffuse bed.
#: The least error lies at a low gain where a room is hard to find, so that is asked for louder. A diffuse bed is asked
#: for about as loud as geometry makes it.
WANTED_GAINS = jnp.array([1.4, 1, 0.87])
#: Geometry is a poor teacher, so finished music need not follow it closely.
ERROR_WEIGHTS = jnp.array([1, 0.35, 1])
SEPARATION_WEIGHTS = jnp.array([0.45, 0.2, 0.2])
#: The ambience may be this much quieter than it is asked for. Silence would part everything perfectly.
FREE_EMPTINESS_DB = jnp.array([10.5, 4, 4])
EMPTINESS_WEIGHTS = jnp.array([0.4, 0.2, 0.2])

FLUTTER_WEIGHT = 0.35
DIP_WEIGHT = 1.0
VERDICT_WEIGHT = 0.1
#: Ambience may dip this far under a voice, in windows of so many frames.
FREE_DIP_DB = 1.0
DIP_FRAMES = 4

BAND_HZ = HZ[KNOTS, None]
#: The surrounds get no bass.
SURROUND_POWER = BAND_HZ**4 / (BAND_HZ**4 + 100**4)
IN_VOICE_RANGE = (BAND_HZ > 300) & (BAND_HZ < 4000)


class Batch(NamedTuple):
    """Arrays are frames by bands by scenes, but for the last two, which are as in `Group`."""

    features: Array
    direction: Direction
    dry: Symmetric
    ambience: Symmetric
    #: The gains that the ambience should get.
    wanted: Symmetric
    kinds: Array
    twins: Array


@jax.jit
def listen(pasts: tuple[Past, Array], powers: Array, kinds: Array, twins: Array) -> tuple[tuple[Past, Array], Batch]:
    """The second past is the ambience's own covariance."""

    def listen_to_frame(pasts: tuple[Past, Array], frame: Array) -> tuple[tuple[Past, Array], tuple[object, ...]]:
        past, features = hear(pasts[0], frame[MIX])
        alone = KEPT_QUICK * pasts[1] + (1 - KEPT_QUICK) * frame[AMBIENCE]
        whole = WANTED_GAINS[kinds]
        choices = zip(geometric_gains(*alone), (whole, whole, 0), strict=True)
        wanted = Symmetric(*(jnp.where(kinds == Kind.FINISHED, a, b) for a, b in choices))
        parts = (in_left_right(*frame[rows]) for rows in (DRY, AMBIENCE))
        return (past, alone), (features, direction_of(*past.quick[:3]), *parts, wanted)

    pasts, frames = jax.lax.scan(listen_to_frame, pasts, powers)
    return pasts, Batch._make((*frames, kinds, twins))


def decibels(ratio: Array) -> Array:
    return 10 * jnp.log10(ratio)


def steady_power(gains: Symmetric, covariance: Symmetric) -> Array:
    """By band: how much of the output the best fixed matrix would explain."""
    a, b, c = covariance
    left, right, across = (each.sum(axis=0) for each in covariance)
    scale = left + right + 1e-9
    left, right, across = left / scale + 1e-4, right / scale + 1e-4, across / scale
    total = jnp.zeros(())
    for p, q in ((gains.left, gains.across), (gains.across, gains.right)):
        u, v = (p * a + q * c).sum(axis=0) / scale, (p * c + q * b).sum(axis=0) / scale
        total += u * u * right + v * v * left - 2 * u * v * across
    return scale * total / (left * right - across**2)


class Totals(NamedTuple):
    """Powers over a stretch: of the two parts, and of what the ambience should give."""

    dry: Array
    ambience: Array
    wanted: Array
    #: What the gains let through of each part.
    leaked: Array
    passed: Array
    #: The error in the ambience, and the part of `passed` that a fixed matrix explains.
    missing: Array
    steady: Array


def separation_db(totals: Totals) -> Array:
    """The share of the dry sound that gets through, against that of the ambience. No overall gain changes it."""
    room = jnp.where(totals.ambience > 1e-3, totals.passed / (totals.ambience + 1e-6), 1)
    leak = totals.leaked / (totals.dry + 1e-6)
    return (totals.dry > 1e-3) * decibels((leak + 1e-4) / (room + 1e-4) + 2e-4)


def flutter_db(totals: Totals) -> Array:
    steady_share = totals.steady / (totals.passed + 1e-4 * totals.ambience + 1e-6)
    return (totals.ambience > 1e-3) * decibels(1.08 - jnp.minimum(steady_share, 1))


def dips_db(passed: Array, twins: Array) -> Array:
    """Of the ambience in each window, against that of the scene's twin."""
    windows = (passed * IN_VOICE_RANGE).sum(axis=1).clip(0).reshape(-1, DIP_FRAMES, len(twins)).sum(axis=1)
    alone = jax.lax.stop_gradient(windows[:, twins])
    floor = 0.02 * alone.mean(axis=0) + 1e-3
    return decibels((windows + floor) / (alone + floor))


def shares_by_band(backing: Array, dry: Array, exponent: float) -> Array:
    """Weights under which a scene without its voice has a power of 1. A negative exponent favours quiet bands."""
    weight = SURROUND_POWER * (backing + 1e-3 * backing.mean(axis=0) + 1e-3) ** exponent
    return weight / ((weight * (backing + 1e-3 * dry)).sum(axis=0) + 1)


def loss(weights: Weights, state: State, batch: Batch) -> tuple[Array, tuple[State, Array]]:
    """With the state at its end, and the loss of each scene."""
    state, answer = jax.lax.scan(jax.checkpoint(partial(step, weights), prevent_cse=False), state, batch.features)
    gains = model_gains(answer.gains, batch.direction)
    shortfall = Symmetric(*(a - b for a, b in zip(gains, batch.wanted, strict=True)))
    passed = power_through(gains, batch.ambience)
    by_band = Totals(
        dry=(batch.dry.left + batch.dry.right).sum(axis=0),
        ambience=(batch.ambience.left + batch.ambience.right).sum(axis=0),
        wanted=power_through(batch.wanted, batch.ambience).sum(axis=0),
        leaked=power_through(gains, batch.dry).sum(axis=0),
        passed=passed.sum(axis=0),
        missing=power_through(shortfall, batch.ambience).sum(axis=0),
        steady=steady_power(gains, batch.ambience),
    )
    backing = by_band.dry[:, batch.twins] + by_band.ambience
    # Quiet bands have little energy, but the ear hears them.
    plain, levelled = (
        Totals(*((weight * each).sum(axis=0).clip(0) for each in by_band))
        for weight in (shares_by_band(backing, by_band.dry, exponent) for exponent in (-0.1, -0.4))
    )
    error = decibels(DRY_WEIGHT * levelled.leaked + levelled.missing + ERROR_FLOOR)
    emptiness = decibels((plain.wanted + 1e-4) / (plain.passed + 1e-4))
    each = ERROR_WEIGHTS[batch.kinds] * error
    each += EMPTINESS_WEIGHTS[batch.kinds] * jax.nn.relu(emptiness - FREE_EMPTINESS_DB[batch.kinds])
    each += SEPARATION_WEIGHTS[batch.kinds] * separation_db(plain) + FLUTTER_WEIGHT * flutter_db(plain)
    each += DIP_WEIGHT * jax.nn.relu(-dips_db(passed, batch.twins) - FREE_DIP_DB).mean(axis=0)
    # The chain has no use for this verdict, but it teaches the units early to judge a scene as a whole.
    verdict = optax.sigmoid_binary_cross_entropy(answer.verdicts[:, 0], (batch.kinds == Kind.BAND)[None])
    return each.mean() + VERDICT_WEIGHT * verdict.mean(), (state, each)
