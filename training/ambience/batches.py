"""Cuts a group of scenes into the stretches that the loop learns from."""

from collections.abc import Iterator

import jax.numpy as jnp
import numpy as np
from numpy.random import Generator

from ambience.features import silent_past
from ambience.loss import Batch, listen
from ambience.pool import SCENES, Powers, draw_group
from common.bands import BANDS

STRETCHES = 3


def batches(pool: Powers, random: Generator) -> Iterator[Batch]:
    powers, kinds, twins = draw_group(pool, random)
    pasts = (silent_past(SCENES), jnp.zeros((3, BANDS, SCENES)))
    for stretch in np.split(powers, STRETCHES):
        pasts, batch = listen(pasts, stretch, kinds, twins)
        yield batch
