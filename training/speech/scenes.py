"""Mixes a voice into a background, anew for each scene, and gives the spectra of the mix and of the voice."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from common.bands import HOP, HZ, Spectra, spectra
from common.corpus import Corpus, Pieces
from common.packages import Samples
from common.sounds import equaliser, excerpt, gain, level, noise, patter, reverberation, ringing_patter

#: A voice counts as alone when all else is this far below it.
ALONE_DB = 32


class Scene(NamedTuple):
    #: L + R and L - R.
    mid: Spectra
    side: Spectra
    #: The direct voice's part of `mid`.
    voice: Spectra
    alone: bool


def whispered(voice: Spectra, random: Generator) -> Spectra:
    """Noise in the voice's envelope, without its lowest formant's weight."""
    envelope = ndimage.uniform_filter1d(np.abs(voice), 15, axis=-1) / (1 + (600 / (HZ + 1)) ** 2)
    result: Spectra = envelope * spectra(noise(((len(voice) + 1) * HOP,), random))
    return result * (level(voice) / level(result))


def background(corpus: Corpus, length: int, random: Generator, rings: bool, musical: bool = False) -> Spectra:
    """Its mid and its side."""
    kind = random.uniform(0.1, 0.8) if musical else random.random()
    if rings:
        pair = ringing_patter(length, random)
    elif kind < 0.77:
        pair = excerpt(corpus["music"], length, random)
        if kind < 0.12:
            other = excerpt(corpus["music" if kind < 0.06 else "effects"], length, random)
            pair += other * gain(random.uniform(-12, 0))
    elif kind < 0.92:
        pair = excerpt(corpus["effects"], length, random)
        if random.random() < 0.4:
            pair += reverberation(pair[:1], 2, random) * gain(random.uniform(-15, 3))
    elif kind < 0.96:
        pair = patter(length, random)
    else:
        pair = noise((2, length), random)
    shape = random.random()
    width = 0 if shape < 0.25 else gain(random.uniform(-14, 4)) if shape < 0.55 else 1
    both = spectra(np.stack([pair[0] + pair[1], (pair[0] - pair[1]) * (width * random.choice([-1, 1]).item())]))
    tilt = (1 + HZ / 100) ** -random.uniform(0, 1) if kind >= 0.92 else 1
    both *= equaliser(random, 3, 0.08) * tilt
    return both


def talker(pieces: list[Pieces], length: int, random: Generator) -> Samples:
    dry = excerpt(pieces, length, random)
    if random.random() < 0.05:
        dry += excerpt(pieces, length, random) * gain(random.uniform(-10, 0))
    if random.random() < 0.05:
        # As a shout that overloads its microphone.
        dry = np.tanh(dry * random.uniform(0.3, 1.2))
    if random.random() < 0.3:
        # The room that a mono microphone picked up is part of the voice.
        dry += reverberation(dry, 1, random) * gain(random.uniform(-22, -8))
    if random.random() < 0.25:
        pause = int(random.uniform(0.1, 0.6) * length)
        start = random.integers(length - pause) if random.random() < 0.6 else 0
        dry[:, start : start + pause] = 0
    return dry


def misaligned(mid: Spectra, side: Spectra, response: Spectra) -> tuple[Spectra, Spectra]:
    """With R through a response."""
    change = (mid - side) * ((response - 1) / 2)
    return mid + change, side - change


def make_scene(corpus: Corpus, frames: int, random: Generator, rings: bool) -> Scene:
    length = (frames + 1) * HOP
    kind = random.random()
    if kind < (0.6 if rings else 0.09):
        mid, side = background(corpus, length, random, rings)
        return Scene(mid, side, np.zeros_like(mid), False)
    dry, colour = talker(corpus["speech"], length, random), equaliser(random, 3, 0.1)
    voice = spectra(dry[0]) * colour
    place = random.random()
    pan = 0 if place < 0.8 else random.uniform(-0.25, 0.25) if place < 0.91 else np.clip(random.normal(0, 0.9), -1, 1)
    in_room = random.random() < 0.25
    if not in_room and random.random() < 0.04:
        voice = whispered(voice, random)
    ratio_db = random.uniform(ALONE_DB, 70) if kind < 0.16 else float(np.clip(random.normal(1, 5.5), -8, 22))
    rest = background(corpus, length, random, rings)
    rest *= level(voice) / level(rest) * gain(-ratio_db)
    if in_room:
        rest += spectra(reverberation(dry, 2, random)) * (colour * gain(random.uniform(-18, -4)))
    if random.random() < 0.15:
        hiss = spectra(noise((2, length), random))
        rest += hiss * (level(voice) / level(hiss) * gain(-max(ratio_db, random.uniform(15, 40))))
    mid, side = rest[0] + voice, rest[1] + voice * float(pan)
    if random.random() < 0.1:
        skew_seconds = random.choice([-1, 1]) * np.exp(random.uniform(np.log(5e-6), np.log(250e-6)))
        response = (gain(random.normal(0, 1)) * np.exp(-2j * np.pi * HZ * skew_seconds)).astype(np.complex64)
        mid, side = misaligned(mid, side, response)
        voice, _ = misaligned(voice, voice * float(pan), response)
    return Scene(mid, side, voice, ratio_db >= ALONE_DB and not in_room)
