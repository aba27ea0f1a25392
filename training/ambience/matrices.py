"""The 2 by 2 matrices that take a band's ambience from L and R, as in dsp-ts/chain/5-upmix/natural/."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from ambience.features import SILENCE
from common.network import squashed

#: The most that a side is raised, to make up for what else is taken out.
MOST_GAIN = 1.4
#: A band whose weaker axis has less of the power is a lone source, whatever the network says.
LONE_AXIS = 0.01


class Symmetric(NamedTuple):
    left: Array
    right: Array
    across: Array


class Direction(NamedTuple):
    #: At twice its angle: (1, 0) is hard left, and (0, 1) the centre.
    x: Array
    y: Array
    #: The power across it, against that along it.
    weaker_axis: Array
    #: 0 for a lone source that is out of phase, which has no direction to take out. Otherwise 1.
    admitted: Array


def in_left_right(mid: Array, side: Array, lean: Array) -> Symmetric:
    return Symmetric((mid + side) / 4 + lean / 2, (mid + side) / 4 - lean / 2, (mid - side) / 4)


def direction_of(mid: Array, side: Array, lean: Array) -> Direction:
    x, y = 2 * lean / (mid + side + SILENCE), (mid - side) / (mid + side + SILENCE)
    admitted = jnp.clip((1 - x * x - y * y) / (4 * LONE_AXIS) + jnp.maximum(1 + 4 * y, 0), 0, 1)
    y = jnp.maximum(y, 0)
    focus = jnp.clip(jnp.sqrt(x * x + y * y), 1e-6, 1)
    return Direction(x / focus, y / focus, (1 - focus) / (1 + focus), admitted)


def without(x: Array | float, y: Array | float, share: Array) -> Symmetric:
    """Takes out a share of what lies along a direction."""
    return Symmetric(1 - share * (1 + x) / 2, 1 - share * (1 - x) / 2, -share * y / 2)


def around(a: Symmetric, b: Symmetric) -> Symmetric:
    """The product a b a."""
    both = 2 * a.across * b.across
    return Symmetric(
        a.left * (a.left * b.left + both) + a.across**2 * b.right,
        a.right * (a.right * b.right + both) + a.across**2 * b.left,
        a.across * (a.left * b.left + a.right * b.right) + (a.left * a.right + a.across**2) * b.across,
    )


def power_through(gains: Symmetric, covariance: Symmetric) -> Array:
    left, right, across = gains
    own = (left**2 + across**2) * covariance.left + (right**2 + across**2) * covariance.right
    return own + 2 * across * (left + right) * covariance.across


def either(a: Array, b: Array) -> Array:
    return a + (1 - a) * b


def model_gains(answers: Array, direction: Direction) -> Symmetric:
    """The answers are a gain for each side, and how much to take out of the mid and of the strongest direction."""
    left, right, of_mid, of_strongest = (squashed(answers[:, i]) for i in range(4))
    sides = Symmetric(MOST_GAIN * direction.admitted * left, MOST_GAIN * direction.admitted * right, jnp.zeros(()))
    direct = either(jnp.maximum(1 - direction.weaker_axis / LONE_AXIS, 0), of_strongest)
    return around(without(direction.x, direction.y, direct), around(without(0, 1, of_mid), sides))


def geometric_gains(mid: Array, side: Array, lean: Array) -> Symmetric:
    """Nearly what the chain takes without the model."""
    x, y, weaker_axis, _ = direction_of(mid, side, lean)
    voice = 1 / (1 + jnp.minimum(side / (mid + SILENCE) / 0.2, 100) ** 4)
    return without(x, y, either(jnp.maximum(1 - weaker_axis / 0.15, 0), voice))
