"""Cuts the sources into pieces of one length, rate and level, and keeps them on disk."""

import hashlib
import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.random import Generator
from numpy.typing import NDArray

from common.packages import Reader, Samples, decode, find_files, unpacked
from common.sources import Kind, Source

#: The models hear up to 12 kHz.
RATE = 24000
PIECE_SECONDS = 15
PIECE_FRAMES = RATE * PIECE_SECONDS
#: A piece's RMS in 16-bit steps.
STORED_RMS = 1000
#: Each piece plays at a speed of its own. That makes low and high voices, and stands for other sample rates.
SPEEDS = (0.72, 1.25)
#: Most sources are lossy already. This share also goes through MP3 at a low bit rate.
RECODED_SHARE = 0.06
VOICES = ("speech", "singing", "cries")

Pieces = NDArray[np.int16]
Files = list[tuple[str, Reader]]


def rms(samples: Samples) -> float:
    return float(np.sqrt(np.mean(np.square(samples)))) + 1e-9


def trimmed(samples: Samples) -> Samples:
    """Without the silence at its ends, but for 40 ms."""
    loud = np.flatnonzero(np.abs(samples[:, 0]) >= 0.02 * np.abs(samples[:, 0]).max())
    return samples[max(loud[0] - RATE // 25, 0) : loud[-1] + RATE // 25]


def take(kind: Kind, file: tuple[str, bytes], speed: float, random: Generator) -> Samples:
    """One recording, or a part of it: mono for a voice, and otherwise stereo."""
    samples, rate = decode(*file, PIECE_SECONDS * speed + 0.1, random.uniform(0.02, 0.95))
    samples = samples.mean(axis=1, keepdims=True) if kind in VOICES else samples[:, [0, -1]]
    resampled: Samples = soxr.resample(samples - samples.mean(axis=0), rate * speed, RATE, "MQ")
    return resampled


def recordings(files: Files) -> Iterator[tuple[str, bytes]]:
    """Goes round the files for ever. Raw G.722 is joined first, to start its decoder less often."""
    each = cycle(files)
    for name, read in each:
        more = b"".join(other() for _, other in islice(each, 3)) if name.endswith(".g722") else b""
        yield name, read() + more


def make_piece(kind: Kind, files: Iterator[tuple[str, bytes]], speed: float, random: Generator) -> Samples:
    parts: list[Samples] = []
    while sum(map(len, parts)) < PIECE_FRAMES:
        part = take(kind, next(files), speed, random)
        if len(part) < RATE // 10 or rms(part) < 1e-3:
            continue
        part = part if kind == "music" else trimmed(part)
        pause = 0 if kind == "music" else random.exponential(1.0 if random.random() < 0.08 else 0.1)
        parts.append(part * (10 ** random.uniform(-0.12, 0.12) / rms(part)))
        parts.append(np.zeros((int(pause * RATE), part.shape[1]), np.float32))
    return np.concatenate(parts)[:PIECE_FRAMES]


def recoded(piece: Samples, random: Generator) -> Samples:
    file = io.BytesIO()
    soundfile.write(file, piece / np.abs(piece).max(), RATE, format="MP3", compression_level=random.uniform(0.7, 0.95))
    file.seek(0)
    return np.resize(soundfile.read(file, dtype="float32", always_2d=True)[0], piece.shape)


def stored(piece: Samples) -> Pieces:
    return np.clip(piece.T * (STORED_RMS / rms(piece)), -32767, 32767).round().astype(np.int16)


def cut(source: Source, root: Path, random: Generator) -> Pieces:
    found = find_files(root, source.files)
    files = recordings([found[i] for i in random.permutation(len(found))])
    pieces = []
    for _ in range(round(source.minutes * 60 / PIECE_SECONDS)):
        speed = 1.0 if source.held_out else random.triangular(SPEEDS[0], 1, SPEEDS[1])
        piece = make_piece(source.kind, files, speed, random)
        if not source.held_out and random.random() < RECODED_SHARE:
            piece = recoded(piece, random)
        pieces.append(stored(piece))
    return np.stack(pieces)


def kept(folder: Path, source: Source, key: object, make: Callable[[Generator], Pieces]) -> Pieces:
    """Pieces by channels by frames. They are made once for each key, which also seeds them."""
    digest = hashlib.sha256(repr(key).encode()).hexdigest()[:12]
    path = folder / "pieces" / f"{source.package}-{digest}.npy"
    if not path.exists():
        print(f"Preparing {source.kind} from {source.package}", flush=True)
        pieces = make(np.random.default_rng(int(digest, 16)))
        path.parent.mkdir(exist_ok=True)
        np.save(path.with_suffix(".part.npy"), pieces)
        path.with_suffix(".part.npy").rename(path)
    pieces = np.load(path, mmap_mode="r")
    return pieces


def pieces_of(source: Source, folder: Path, seed: int) -> Pieces:
    def make(random: Generator) -> Pieces:
        return cut(source, unpacked(source.package, folder / "packages"), random)

    return kept(folder, source, (source, seed), make)


Corpus = dict[Kind, list[Pieces]]


def load_corpus(sources: Iterable[Source], folder: Path, seed: int, held_out: bool) -> Corpus:
    corpus: Corpus = defaultdict(list)
    for source in sources:
        if source.held_out == held_out:
            corpus[source.kind].extend(pieces_of(source, folder, seed))
    return corpus
