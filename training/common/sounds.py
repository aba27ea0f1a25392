"""What scenes are mixed from: excerpts of the corpus, equalisers, rooms and synthetic rain."""

import numpy as np
from numpy.random import Generator
from scipy import signal

from common.bands import HZ, Spectra
from common.corpus import PIECE_FRAMES, RATE, Pieces, rms
from common.packages import Samples


def gain(decibels: float) -> float:
    return float(10 ** (decibels / 20))


def level(of: Spectra) -> float:
    return float(np.sqrt(np.vdot(of, of).real)) + 1e-9


def excerpt(pieces: list[Pieces], length: int, random: Generator) -> Samples:
    start = random.integers(PIECE_FRAMES - length + 1)
    samples = pieces[random.integers(len(pieces))][:, start : start + length].astype(np.float32)
    return samples / rms(samples) if samples.any() else excerpt(pieces, length, random)


def noise(shape: tuple[int, ...], random: Generator) -> Samples:
    return random.random(shape, dtype=np.float32) - 0.5


def equaliser(random: Generator, depth_db: float, cut_share: float) -> Samples:
    """Random gains an octave apart, and at times a band limit."""
    octaves = np.log2(np.maximum(HZ, 25) / 25)
    gains = 10 ** (np.interp(octaves, np.arange(10), random.normal(0, depth_db, 10)) / 20)
    if random.random() < cut_share:
        gains /= 1 + (HZ / random.uniform(3400, 9000)) ** 24
    if random.random() < cut_share:
        gains /= 1 + (random.uniform(60, 300) / (HZ + 1)) ** 4
    return np.asarray(gains, np.float32)


def reverberation(dry: Samples, channels: int, random: Generator) -> Samples:
    """A dense tail and some early reflections, with as much energy in each channel as `dry` has."""
    decay_seconds = np.exp(random.uniform(np.log(0.2), np.log(1.4)))
    seconds = np.arange(int(0.8 * decay_seconds * RATE), dtype=np.float32) / RATE
    tails = noise((channels, len(seconds)), random)
    tails[random.integers(channels, size=8), random.integers(RATE // 16, size=8)] *= random.uniform(1, 20)
    tails *= np.exp(-6.9 * seconds / np.float32(decay_seconds))
    tails[:, : random.integers(RATE // 400, RATE // 40)] = 0
    wet: Samples = signal.oaconvolve(dry, tails / np.linalg.norm(tails, axis=1, keepdims=True), axes=1)
    return wet[:, : dry.shape[1]]


def patter(length: int, random: Generator) -> Samples:
    """Rain or applause: bursts at random times and places."""
    count = int(np.exp(random.uniform(np.log(8), np.log(1500))) * length / RATE)
    times, angles = random.integers(length, size=count), random.uniform(0, np.pi / 2, count)
    drops = np.zeros((2, length), np.float32)
    drops[:, times] = random.lognormal(0, 0.7, count) * np.stack([np.cos(angles), np.sin(angles)])
    burst = noise((1, 600), random) * np.exp(-np.arange(600, dtype=np.float32) / random.uniform(8, 150))
    bursts: Samples = signal.oaconvolve(drops, burst, axes=1)[:, :length]
    return bursts / rms(bursts)


def ringing_patter(length: int, random: Generator) -> Samples:
    """Claps and knocks ring for a few milliseconds. So does each pulse of a low voice, but those come evenly."""
    seconds = np.arange(900, dtype=np.float32) / RATE
    per_second = np.exp(random.uniform(np.log(10), np.log(600)))
    pitch_hz, decay_seconds = np.exp(random.uniform(np.log([500, 0.001]), np.log([3000, 0.008])))
    spread, grit = random.uniform(0.1, 1), random.uniform(0, 2)
    pair = np.zeros((2, length + len(seconds)), np.float32)
    for start in random.integers(length, size=int(per_second * length / RATE)):
        ring = np.sin(seconds * float(2 * np.pi * pitch_hz * random.lognormal(0, 0.35)))
        clap = (ring + noise(ring.shape, random) * grit) * np.exp(seconds / -float(decay_seconds))
        angle = np.pi / 4 * (1 + spread * random.uniform(-1, 1))
        pair[:, start : start + len(clap)] += np.outer([np.cos(angle), np.sin(angle)], clap) * random.lognormal(0, 0.7)
    return pair[:, :length] / rms(pair)
