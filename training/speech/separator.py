"""The first stage of training: the network that finds the speech in each band.

Its voices are varied in speed and tone, and some are lowered, overloaded or whispered. The background is music,
effects, noise or applause, from 8 dB over the voice to 22 dB under it.
"""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import jax.numpy as jnp
import numpy as np
from numpy.random import Generator

from common.corpus import Corpus
from common.export import packed, read_weights
from common.loop import Options, Task, train
from common.network import Weights, initial_weights, silent_state
from speech.features import silent_past
from speech.loss import Batch, listen, loss
from speech.network import TOPOLOGY
from speech.scenes import make_scene

#: The stage's result is part of the project, as it takes an hour. Delete it to train the stage again.
RESULT = Path(__file__).with_name("separator.json")
ROUNDS = 1700

#: A group has this many scenes of six seconds.
SCENES = 16
STRETCHES = 6
STRETCH_FRAMES = 48


def batches(corpus: Corpus, random: Generator) -> Iterator[Batch]:
    # A model that knows low voices takes claps for their pulses, so most groups have a scene with those.
    rings = random.random() < 0.6
    scenes = [make_scene(corpus, STRETCHES * STRETCH_FRAMES, random, rings and i == 0) for i in range(SCENES)]
    alone, past = jnp.array([scene.alone for scene in scenes]), silent_past(SCENES)
    kinds = list(zip(*(scene[:3] for scene in scenes), strict=True))
    for start in range(0, STRETCHES * STRETCH_FRAMES, STRETCH_FRAMES):
        spectra = (np.stack([each[start : start + STRETCH_FRAMES] for each in kind], axis=1) for kind in kinds)
        past, stretch = listen(past, *spectra)
        yield stretch, alone


def separator_weights(corpus: Corpus, held_out: Corpus, options: Options) -> Weights:
    if not RESULT.exists():
        task = Task(
            name="separator",
            weights=initial_weights(TOPOLOGY, options.seed),
            state=silent_state(TOPOLOGY, SCENES),
            loss=loss,
            batches=partial(batches, corpus),
            held_out_batches=partial(batches, held_out),
            stretches=STRETCHES,
        )
        contents, _ = packed(train(task, options._replace(rounds=ROUNDS)))
        RESULT.write_text(json.dumps(contents, separators=(",", ":")) + "\n")
    return read_weights(RESULT)
