"""Scenes that teach what kind of voice is heard: a talker, a singer, or someone who laughs, screams or sobs."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import signal

from common.bands import HOP, HZ, Spectra, spectra
from common.corpus import RATE, Corpus
from common.packages import Samples
from common.sounds import equaliser, gain, level, noise, reverberation
from common.sources import Kind
from speech.scenes import background, talker, whispered


class VoiceScene(NamedTuple):
    mid: Spectra
    side: Spectra
    #: The frames in which its voice is heard.
    heard: NDArray[np.bool_]


def frame_powers(of: Spectra) -> Samples:
    return np.vecdot(of, of).real


def in_short_lines(dry: Samples, random: Generator) -> None:
    """Leaves lines of a word or a few, with pauses between them."""
    start = int(random.uniform(0, 1.2) * RATE)
    while start < dry.shape[1]:
        pause, line = (random.uniform([0.6, 0.35], [2.2, 1.2]) * RATE).astype(int)
        dry[:, start : start + pause] = 0
        start += pause + line


def vocal_effects(dry: Samples, random: Generator) -> Samples:
    """The mid and the side of what a producer adds to a vocal: a long reverberation, and a double or an echo."""
    length = dry.shape[1]
    seconds = np.arange(int(1.2 * RATE), dtype=np.float32) / RATE
    tails = noise((2, len(seconds)), random) * np.exp(seconds * (-6.9 / random.uniform(0.7, 3)))
    tails[:, : random.integers(RATE // 100, RATE // 12)] = 0
    tails *= gain(random.uniform(-22, -8)) / np.linalg.norm(tails[0])
    wet: Samples = signal.fftconvolve(dry, tails, axes=1)[:, :length]
    for _ in range(random.integers(3)):
        doubles = random.random() < 0.6
        delays = (
            random.uniform(0.015, 0.04) + 0.004 * random.standard_normal(24) if doubles else [random.uniform(0.1, 0.45)]
        )
        frames = np.arange(length)
        places = frames - np.interp(frames, np.linspace(0, length, len(delays)), delays) * RATE
        copy = np.interp(places, frames, dry[0], left=0) * gain(random.uniform(-18, -5))
        wet += np.outer([1, random.uniform(-1, 1)], copy)
    return wet


def voice_of(corpus: Corpus, kind: Kind, length: int, random: Generator) -> tuple[Spectra, Spectra]:
    """The mid and the side with its room or its effects, and the direct sound."""
    dry = talker(corpus[kind], length, random)
    if kind != "speech" and random.random() < 0.25:
        dry = np.tanh(dry * random.uniform(0.3, 1.2))
    if kind != "singing" and random.random() < 0.3:
        in_short_lines(dry, random)
    colour = equaliser(random, 3, 0.1)
    if kind != "speech" or random.random() < 0.5:
        # A raised voice is brighter, and a sung one is mixed so.
        colour *= (1 + HZ / 1000) ** random.uniform(0, 0.9)
    direct = spectra(dry[0]) * colour
    if random.random() < (0.04 if kind == "speech" else 0.5):
        direct += whispered(direct, random) * gain(random.uniform(-24, -8 if kind == "singing" else 6))
    pan = 0 if random.random() < 0.9 else random.uniform(-0.6, 0.6)
    both = np.stack([direct, direct * pan])
    if random.random() < (0.6 if kind == "singing" else 0.04):
        both += spectra(vocal_effects(dry, random)) * colour
    elif random.random() < 0.3:
        both += spectra(reverberation(dry, 2, random)) * (colour * gain(random.uniform(-18, -4)))
    return both, direct


def make_voice_scene(corpus: Corpus, kind: Kind, frames: int, random: Generator) -> VoiceScene:
    length = (frames + 1) * HOP
    rest = background(corpus, length, random, rings=random.random() < 0.02, musical=kind == "singing")
    if kind == "music":
        return VoiceScene(rest[0], rest[1], np.zeros(frames, bool))
    if kind == "speech" and random.random() < 0.06:
        # Talk over a song.
        vocal, _ = voice_of(corpus, "singing", length, random)
        rest += vocal * (level(rest) / level(vocal) * gain(random.uniform(-8, -2)))
    voice, direct = voice_of(corpus, kind, length, random)
    usual_db = random.normal(-1, 4.5) if kind == "singing" else random.normal(3, 6)
    ratio_db = random.uniform(15, 60) if random.random() < (0.03 if kind == "singing" else 0.1) else max(usual_db, -8)
    rest *= level(direct) / level(rest) * gain(-ratio_db)
    powers = frame_powers(direct)
    mid, side = rest + voice
    return VoiceScene(mid, side, powers > np.maximum(0.05 * frame_powers(rest[0]), 0.02 * powers.mean()))
