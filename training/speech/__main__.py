"""Trains the speech model, and writes it into the project."""

from collections.abc import Iterator
from functools import partial

import jax.numpy as jnp
import numpy as np
from numpy.random import Generator

from common.corpus import Corpus, load_corpus
from common.export import export
from common.loop import Options, Task, read_options, train
from common.network import initial_weights, silent_state
from common.sources import SOURCES
from speech.example import example
from speech.features import silent_past
from speech.loss import Batch, listen, loss
from speech.lowering import lowered_pieces_of
from speech.network import TOPOLOGY
from speech.scenes import make_scene

#: A group has this many scenes of six seconds.
SCENES = 16
STRETCHES = 6
STRETCH_FRAMES = 48


def speech_corpus(options: Options, held_out: bool) -> Corpus:
    corpus = load_corpus(SOURCES, options.folder, options.seed, held_out)
    for source in SOURCES:
        if source.kind == "speech" and source.held_out == held_out:
            corpus["speech"].extend(list(lowered_pieces_of(source, options.folder, options.seed)) * 2)
    return corpus


def batches(corpus: Corpus, random: Generator) -> Iterator[Batch]:
    scenes = [make_scene(corpus, STRETCHES * STRETCH_FRAMES, random, rings=i == 0) for i in range(SCENES)]
    alone, past = jnp.array([scene.alone for scene in scenes]), silent_past(SCENES)
    kinds = list(zip(*(scene[:3] for scene in scenes), strict=True))
    for start in range(0, STRETCHES * STRETCH_FRAMES, STRETCH_FRAMES):
        spectra = (np.stack([each[start : start + STRETCH_FRAMES] for each in kind], axis=1) for kind in kinds)
        past, stretch = listen(past, *spectra)
        yield stretch, alone


def main() -> None:
    options = read_options(__doc__, rounds=1700)
    task = Task(
        name="speech",
        weights=initial_weights(TOPOLOGY, options.seed),
        state=silent_state(TOPOLOGY, SCENES),
        loss=loss,
        batches=partial(batches, speech_corpus(options, held_out=False)),
        held_out_batches=partial(batches, speech_corpus(options, held_out=True)),
        stretches=STRETCHES,
    )
    export(task.name, train(task, options), example)


main()
