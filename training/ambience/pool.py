"""Scenes as band covariances, which is all that the features and the loss need. They are kept on disk."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ambience.scenes import SCENE_FRAMES, Kind, Material, load_material, make_scene
from common.bands import BANDS, KNOTS, SINGLE_BINS, TRIANGLES, Spectra, spectra
from common.sounds import equaliser

Powers = NDArray[np.float32]

#: The rows of a scene. The mix has those of `mix_powers`; the dry sound and the ambience have a covariance each.
MIX, DRY, AMBIENCE = slice(0, 5), slice(5, 8), slice(8, 11)
#: The rows that change sign when L and R change places.
ODD_ROWS = [2, 3, 7, 10]

#: The scenes of a group. The first few have a voice, and come a second time without it, to show what it costs the rest.
KINDS = [Kind.FINISHED, Kind.FINISHED, Kind.DIFFUSE, Kind.BAND, *[Kind.BAND] * 7, Kind.DIFFUSE]
TWINS = 4
SCENES = len(KINDS) + TWINS


class Group(NamedTuple):
    #: Frames by rows by bands by scenes.
    powers: Powers
    kinds: NDArray[np.int64]
    #: Each scene's twin without the voice, or the scene itself.
    twins: NDArray[np.int64]


def in_bands(*rows: Powers) -> Powers:
    per_bin = np.stack(rows, axis=1)
    wide = per_bin[..., SINGLE_BINS:].reshape(-1, len(TRIANGLES) - SINGLE_BINS) @ TRIANGLES[SINGLE_BINS:, SINGLE_BINS:]
    return np.concatenate([per_bin[..., :SINGLE_BINS], wide.reshape(*per_bin.shape[:2], -1)], axis=-1)


def covariance(pair: Spectra) -> Powers:
    """The power of L + R, that of L - R, and what those two share."""
    mid, side = pair[0] + pair[1], pair[0] - pair[1]
    return in_bands(*(a.real * b.real + a.imag * b.imag for a, b in ((mid, mid), (side, side), (mid, side))))


def mix_powers(pair: Spectra) -> Powers:
    """The covariance, its imaginary part, and the product of L's and R's magnitudes."""
    cross = pair[0] * pair[1].conj()
    return np.concatenate([covariance(pair), in_bands(-2 * cross.imag, np.abs(cross))], axis=1)


def mix_group(material: Material, random: Generator) -> Powers:
    scenes, twins = [], []
    for i, kind in enumerate(KINDS):
        has_voice = i < TWINS or (kind == Kind.BAND and random.random() < 0.35)
        instruments, voice, ambience = (spectra(x) for x in make_scene(material, kind, has_voice, random)[1:])
        wanted = covariance(ambience)
        scenes.append(np.hstack([mix_powers(instruments + voice + ambience), covariance(instruments + voice), wanted]))
        if i < TWINS:
            twins.append(np.hstack([mix_powers(instruments + ambience), covariance(instruments), wanted]))
    return np.stack(scenes + twins)


def load_pool(folder: Path, seed: int, groups: int, held_out: bool) -> Powers:
    """Groups by scenes by frames by rows by bands."""
    path = folder / f"ambience-scenes-{seed}-{groups}{'-held-out' * held_out}.npy"
    if not path.exists():
        print(f"Mixing {groups * len(KINDS)} scenes", flush=True)
        material, part = load_material(folder, seed, held_out), path.with_suffix(".part")
        pool = np.lib.format.open_memmap(part, "w+", np.float32, (groups, SCENES, SCENE_FRAMES, AMBIENCE.stop, BANDS))
        for i in range(groups):
            pool[i] = mix_group(material, np.random.default_rng([seed, held_out, i]))
        part.rename(path)
    return np.load(path, mmap_mode="r")


def draw_group(pool: Powers, random: Generator) -> Group:
    """Each scene gets a new tone, and may be mirrored. They are shuffled, or the last state would betray a kind."""
    powers = np.empty(pool.shape[1:], np.float32)
    places = random.permutation(SCENES)
    for i in range(len(KINDS)):
        group = random.integers(len(pool))
        factors = np.tile(equaliser(random, 3, 0.08)[KNOTS] ** 2 + 1e-9, (AMBIENCE.stop, 1))
        factors[ODD_ROWS] *= random.choice([-1, 1])
        for scene in (i, len(KINDS) + i) if i < TWINS else (i,):
            np.multiply(pool[group, scene], factors, out=powers[places[scene]])
    twins = np.r_[len(KINDS) : SCENES, TWINS:SCENES]
    order = np.argsort(places)
    return Group(powers.transpose(1, 2, 3, 0), np.array(KINDS + KINDS[:TWINS])[order], places[twins][order])
