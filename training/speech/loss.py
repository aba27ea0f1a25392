"""How far the network's speech is from the voice, over a stretch of several scenes."""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import optax
from jax import Array

from common.bands import Complex, pooled, shared
from common.network import State, Weights, squashed, step
from speech.features import Past, hear


class Stretch(NamedTuple):
    """Its powers are frames by scenes by bands. The error of any gains follows from them, so the bins are not kept."""

    features: Array
    #: As in `Heard`.
    powers: list[Array]
    #: The power that the voice shares with each part, and with itself.
    with_voice: list[Array]


#: With whether each scene's voice is alone.
Batch = tuple[Stretch, Array]


@jax.jit
def listen(past: Past, mid: Array, side: Array, voice: Array) -> tuple[Past, Stretch]:
    """The spectra are frames by scenes by bins."""

    def listen_to_frame(past: Past, frame: tuple[Array, ...]) -> tuple[Past, Stretch]:
        mid, side, voice = (Complex(each.real, each.imag) for each in frame)
        past, heard = hear(past, mid, side)
        return past, Stretch(heard.features, heard.powers, [pooled(shared(voice, x)) for x in (*heard.parts, voice)])

    return jax.lax.scan(listen_to_frame, past, (mid, side, voice))


def error_power(stretch: Stretch, gains: Array) -> Array:
    share, of_side, of_earlier = (squashed(gains[:, i].swapaxes(1, 2)) for i in range(3))
    factors = [share, -share * of_side, -share * of_earlier]
    products = [a * b * (2 if j else 1) for i, a in enumerate(factors) for j, b in enumerate(factors[i:])]
    own = sum(product * power for product, power in zip(products, stretch.powers, strict=True))
    common = sum(factor * power for factor, power in zip(factors, stretch.with_voice[:3], strict=True))
    return jnp.maximum(own - 2 * common + stretch.with_voice[3], 0)


def error_db(error: Array, mix: Array, weight: Array | float) -> Array:
    """Of each scene. It stops counting 25 dB under the mix, or easy scenes would outweigh the hard ones."""
    total = (mix * weight).sum(axis=(0, 2))
    return 10 * jnp.log10((error * weight).sum(axis=(0, 2)) / (total + 1e-9) + 0.003)


def verdict_loss(verdicts: Array, voice: Array, mix: Array, alone: Array) -> Array:
    spoken = voice.sum(axis=-1)
    speaks = spoken > jnp.maximum(1e-3 * spoken.mean(axis=0), 1e-2 * mix.sum(axis=-1)) + 1e-9
    presence = optax.sigmoid_binary_cross_entropy(verdicts[:, 0], speaks)
    # Few scenes have a voice alone, and there every frame counts.
    solitude = optax.sigmoid_binary_cross_entropy(verdicts[:, 1], alone[None]) * jnp.where(alone, 4, 1)
    return jnp.mean(presence + solitude)


def loss(weights: Weights, state: State, batch: Batch) -> tuple[Array, tuple[State, Array]]:
    """With the state at its end, and the plain error of each scene."""
    stretch, alone = batch
    # Working a frame out again for its gradient is faster than keeping all its layers in memory.
    state, answer = jax.lax.scan(jax.checkpoint(partial(step, weights), prevent_cse=False), state, stretch.features)
    error, mix = error_power(stretch, answer.gains), stretch.powers[0]
    plain = error_db(error, mix, 1.0)
    # Consonants have little energy, but words depend on them.
    levelled = error_db(error, mix, (mix + 1e-3 * mix.mean(axis=(0, 2), keepdims=True) + 1e-9) ** -0.6)
    verdicts = verdict_loss(answer.verdicts, stretch.with_voice[3], mix, alone)
    return jnp.mean(0.6 * plain + 0.4 * levelled) + 0.5 * verdicts, (state, plain)
