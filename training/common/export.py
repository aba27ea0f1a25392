"""Writes the weights for the chain to load, and an example for its tests of what they make of a sound."""

import json
from collections.abc import Callable
from pathlib import Path

import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray

from common.network import Weights

ROOT = Path(__file__).resolve().parents[2]


def in_bytes(values: NDArray[np.float32]) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Each row as whole multiples of a step of its own."""
    steps = np.array([float(f"{peak / 127:.3g}") for peak in np.abs(values).max(axis=1) + 1e-9], np.float32)
    return np.clip(np.round(values / steps[:, None]), -127, 127).astype(np.int8), steps


def packed(weights: Weights) -> tuple[dict[str, object], Weights]:
    """The file's contents, and the weights as they come out of it. A layer's bias is its last row."""
    contents: dict[str, object] = {}
    rounded: Weights = {}
    for name in sorted(name for name in weights if not name.endswith("_bias")):
        biased = f"{name}_bias" in weights
        rows = np.vstack([weights[name], weights[f"{name}_bias"]] if biased else [weights[name]])
        counts, steps = in_bytes(rows)
        units = np.r_[counts.ravel(), np.zeros(counts.size % 2, np.int8)].view("<u2")
        contents[name] = {
            "columns": rows.shape[1],
            "steps": [float(f"{x:.3g}") for x in steps],
            "pairs": "".join(map(chr, units)),
        }
        values = jnp.asarray(counts * steps[:, None])
        rounded |= {name: values[:-1], f"{name}_bias": values[-1]} if biased else {name: values}
    return contents, rounded


def read_weights(path: Path) -> Weights:
    """From a file that `export` wrote."""
    weights: Weights = {}
    for name, layer in json.loads(path.read_text()).items():
        steps = np.array(layer["steps"], np.float32)[:, None]
        counts = np.frombuffer(layer["pairs"].encode("utf-16-le", "surrogatepass"), np.int8)
        values = jnp.asarray(counts[: len(steps) * layer["columns"]].reshape(len(steps), -1) * steps)
        weights |= {name: values} if name == "places" else {name: values[:-1], f"{name}_bias": values[-1]}
    return weights


def export(model: str, weights: Weights, example: Callable[[Weights], dict[str, object]]) -> None:
    contents, rounded = packed(weights)
    for path, value in ((f"dsp-ts/{model}/weights.json", contents), (f"tests/{model}/example.json", example(rounded))):
        (ROOT / path).write_text(json.dumps(value, separators=(",", ":")) + "\n")
        print(f"Wrote {path}")
