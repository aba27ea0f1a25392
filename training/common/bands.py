"""The frames, bins and bands in which the models hear."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

from common.corpus import RATE
from common.packages import Samples

HOP = 512
BINS = HOP + 1
HZ = np.linspace(0, RATE / 2, BINS, dtype=np.float32)
WINDOW = np.sin(np.pi * (np.arange(2 * HOP) + 0.5) / (2 * HOP)).astype(np.float32)

BANDS = 96
#: Up to here, about 1 kHz, each bin is a band, so that harmonics stand apart.
SINGLE_BINS = 44
KNOTS = np.r_[:SINGLE_BINS, np.round(np.geomspace(SINGLE_BINS, BINS - 1, BANDS - SINGLE_BINS))].astype(int)
TRIANGLES = np.stack([np.interp(np.arange(BINS), KNOTS, row) for row in np.eye(BANDS)], axis=1).astype(np.float32)

#: Frames by bins, after any other axes.
Spectra = NDArray[np.complex64]


def spectra(samples: Samples) -> Spectra:
    result: Spectra = fft.rfft(sliding_window_view(samples, 2 * HOP, axis=-1)[..., ::HOP, :] * WINDOW, overwrite_x=True)
    return result


class Complex(NamedTuple):
    """XLA makes faster loops of two real arrays than of a complex one."""

    re: Array
    im: Array


def shared(a: Complex, b: Complex) -> Array:
    return a.re * b.re + a.im * b.im


def turned(a: Complex, b: Complex) -> Array:
    return a.im * b.re - a.re * b.im


def pooled(per_bin: Array) -> Array:
    wide = per_bin[..., SINGLE_BINS:] @ TRIANGLES[SINGLE_BINS:, SINGLE_BINS:]
    return jnp.concatenate([per_bin[..., :SINGLE_BINS], wide], axis=-1)
