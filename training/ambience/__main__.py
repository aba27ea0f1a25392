"""Trains the ambience model, and writes it into the project."""

from functools import partial

from ambience.batches import STRETCHES, batches
from ambience.example import example
from ambience.loss import loss
from ambience.network import TOPOLOGY
from ambience.pool import SCENES, load_pool
from common.export import export
from common.loop import Task, read_options, train
from common.network import initial_weights, silent_state

POOL_GROUPS = 360
HELD_OUT_POOL_GROUPS = 16


def main() -> None:
    options = read_options(__doc__, rounds=1200)
    task = Task(
        name="ambience",
        weights=initial_weights(TOPOLOGY, options.seed),
        state=silent_state(TOPOLOGY, SCENES),
        loss=loss,
        batches=partial(batches, load_pool(options.folder, options.seed, POOL_GROUPS, held_out=False)),
        held_out_batches=partial(batches, load_pool(options.folder, options.seed, HELD_OUT_POOL_GROUPS, held_out=True)),
        stretches=STRETCHES,
    )
    export(task.name, train(task, options), example)


main()
