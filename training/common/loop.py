"""The training loop: truncated backpropagation through time, on scenes that are mixed anew for each round."""

import argparse
import pickle
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax import Array
from numpy.random import Generator

from common.network import State, Weights

#: A round mixes so many groups of scenes. The steps take a stretch of each group in turn.
GROUPS = 2
ROUNDS_PER_CHECKPOINT = 25
HELD_OUT_GROUPS = 6
#: The learning rate rises over the first share of the steps, and falls from the second.
WARM_SHARE = 0.02
COOLING_SHARE = 0.3

Batch = TypeVar("Batch")
#: It gives the loss, the state at the batch's end, and each scene's error, which is printed for held-out scenes.
Loss = Callable[[Weights, State, Batch], tuple[Array, tuple[State, Array]]]


class Options(NamedTuple):
    folder: Path
    seed: int
    rounds: int


@dataclass(frozen=True)
class Task(Generic[Batch]):
    """What a model brings to the loop."""

    name: str
    #: To start from. The state has a scene for each scene of a batch.
    weights: Weights
    state: State
    loss: Loss[Batch]
    #: Each mixes a group of scenes, and gives them in `stretches` batches, one after another in time.
    batches: Callable[[Generator], Iterator[Batch]]
    held_out_batches: Callable[[Generator], Iterator[Batch]]
    stretches: int
    #: Scales the learning rates, which suit random weights.
    rate_scale: float = 1


class Progress(NamedTuple):
    rounds: int
    weights: Weights
    optimiser: optax.OptState
    #: One for each group. Half of the scenes go on from the last, as a programme does after a cut.
    states: list[State]


def read_options(description: str | None, rounds: int) -> Options:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--folder", type=Path, required=True, help="for packages, cut pieces and the checkpoint")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=rounds)
    return Options(**vars(parser.parse_args()))


def create_optimiser(steps: int, rate_scale: float) -> optax.GradientTransformation:
    """Muon for the hidden layers, which learn faster with it than with Adam, and Adam for the rest."""
    corners, heights = np.array([0, WARM_SHARE, COOLING_SHARE, 1]) * steps, np.array([0.05, 1, 1, 0.01])

    def rate(peak: float) -> optax.Schedule:
        return lambda count: peak * rate_scale * jnp.interp(count, corners, heights)

    def labels(weights: Weights) -> dict[str, str]:
        outer = ("places", "gains", "verdicts")
        return {name: "muon" if each.ndim == 2 and name not in outer else "adam" for name, each in weights.items()}

    both = {"muon": optax.contrib.muon(rate(0.007), weight_decay=0.03), "adam": optax.adam(rate(0.003), b2=0.99)}
    return optax.chain(optax.clip_by_global_norm(10), optax.multi_transform(both, labels))


@partial(jax.jit, static_argnums=(0, 1))
def learn(
    loss: Loss[Batch],
    optimiser: optax.GradientTransformation,
    weights: Weights,
    moments: optax.OptState,
    state: State,
    batch: Batch,
) -> tuple[Weights, optax.OptState, State]:
    gradients, (state, _) = jax.grad(loss, has_aux=True)(weights, state, batch)
    updates, moments = optimiser.update(gradients, moments, weights)
    return optax.apply_updates(weights, updates), moments, state


def play_round(task: Task[Batch], optimiser: optax.GradientTransformation, seed: int, before: Progress) -> Progress:
    """Its scenes depend only on the seed and on its number, so a resumed run goes the same way."""
    rounds, weights, moments, states = before
    random = np.random.default_rng([seed, rounds])
    groups = [task.batches(random) for _ in states]
    states = [State(*(each.at[..., ::2].set(0) for each in state)) for state in states]
    for _ in range(task.stretches):
        for i, group in enumerate(groups):
            weights, moments, states[i] = learn(task.loss, optimiser, weights, moments, states[i], next(group))
    return Progress(rounds + 1, weights, moments, states)


def held_out_error(task: Task[Batch], weights: Weights, groups: list[list[Batch]]) -> float:
    errors = []
    for group in groups:
        state = task.state
        for batch in group:
            _, (state, error) = jax.jit(task.loss)(weights, state, batch)
            errors.append(error)
    return float(np.mean(errors))


def train(task: Task[Batch], options: Options) -> Weights:
    """It resumes from the checkpoint of a run with the same options."""
    folder, seed, rounds = options
    random = np.random.default_rng(seed)
    held_out = [list(task.held_out_batches(random)) for _ in range(HELD_OUT_GROUPS)]
    optimiser = create_optimiser(rounds * GROUPS * task.stretches, task.rate_scale)
    progress = Progress(0, task.weights, optimiser.init(task.weights), [task.state] * GROUPS)
    checkpoint = folder / f"{task.name}-seed-{seed}-rounds-{rounds}.pickle"
    if checkpoint.exists():
        progress = Progress(*pickle.loads(checkpoint.read_bytes()))
    while progress.rounds < rounds:
        progress = play_round(task, optimiser, seed, progress)
        if progress.rounds % ROUNDS_PER_CHECKPOINT == 0 or progress.rounds == rounds:
            error = held_out_error(task, progress.weights, held_out)
            if not np.isfinite(error):
                raise FloatingPointError(f"training diverged by round {progress.rounds}; the checkpoint is kept")
            checkpoint.with_suffix(".part").write_bytes(pickle.dumps(tuple(progress)))
            checkpoint.with_suffix(".part").replace(checkpoint)
            minutes = time.process_time() / 60
            print(f"Round {progress.rounds}: held-out error {error:.3f}, {minutes:.1f} CPU-minutes", flush=True)
    return progress.weights
