"""Rooms and effects of several kinds. Each takes a mono send, and returns a stereo signal without the dry sound."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import soxr
from numpy.random import Generator
from scipy import fft, signal

from ambience.sources import RESPONSES
from common.corpus import RATE
from common.packages import Samples, decode, find_files, unpacked
from common.sounds import noise
from common.sources import Source

Room = Callable[[Samples, Generator], Samples]

#: Responses are cut off here.
RESPONSE_FRAMES = 2 * RATE


def log_uniform(random: Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def filtered(samples: Samples, hz: float, kind: str, order: int = 2) -> Samples:
    result: Samples = signal.sosfilt(signal.butter(order, hz, kind, fs=RATE, output="sos").astype(np.float32), samples)
    return result


def convolved(send: Samples, response: Samples) -> Samples:
    wet: Samples = signal.fftconvolve(send[None], response[:, :RESPONSE_FRAMES], axes=1)
    return wet[:, : len(send)]


def tail(decay_seconds: float, damping: float, random: Generator) -> Samples:
    """Decaying noise with an energy of 1. Its highs die `damping` times as fast as its lows."""
    seconds = np.arange(min(int(decay_seconds * RATE), RESPONSE_FRAMES), dtype=np.float32) / RATE
    whole = noise((2, len(seconds)), random)
    lows = filtered(whole, log_uniform(random, 800, 5000), "lowpass", 1)
    decay = np.exp(seconds * (-6.9 / decay_seconds))
    result: Samples = lows * decay + (whole - lows) * decay**damping
    return result / np.linalg.norm(result)


def hall(send: Samples, random: Generator) -> Samples:
    """After a pre-delay. At times its sides have something in common, as those of a coincident pair do."""
    response = tail(log_uniform(random, 0.5, 3), random.uniform(1, 2.5), random)
    if random.random() < 0.25:
        response += response[::-1] * random.uniform(-0.1, 0.3)
    return convolved(send, np.pad(response, ((0, 0), (int(random.integers(RATE // 200, RATE // 18)), 0))))


def plate(send: Samples, random: Generator) -> Samples:
    """It is dense at once, and its highs arrive before its lows."""
    response = tail(log_uniform(random, 0.8, 3), random.uniform(0.8, 1.3), random)
    length = 2 ** int(np.ceil(np.log2(response.shape[1] + RATE // 20)))
    turns = 2 * random.uniform(0.1, 0.4) * np.sqrt(fft.rfftfreq(length, 1 / RATE), dtype=np.float32)
    return convolved(send, fft.irfft(fft.rfft(response, length) * np.exp(turns * np.complex64(-2j * np.pi))))


def early_reflections(send: Samples, random: Generator) -> Samples:
    """A small room, heard by a spaced pair: single echoes from all sides, and a short tail."""
    count = random.integers(8, 40)
    times = random.uniform(0.003, random.uniform(0.03, 0.09), count)
    angles, apart = random.uniform(0, np.pi / 2, count), random.uniform(-0.002, 0.002, count)
    levels = random.choice([-1, 1], count) / (0.01 + times)
    response = np.pad(tail(log_uniform(random, 0.2, 0.9), 1.5, random), ((0, 0), (RATE // 60, 0)))
    response *= log_uniform(random, 0.4, 1.5) * np.linalg.norm(levels)
    response[0, (times * RATE).astype(int)] += levels * np.cos(angles)
    response[1, ((times + apart) * RATE).astype(int)] += levels * np.sin(angles)
    return convolved(send, response)


def delays(send: Samples, random: Generator) -> Samples:
    """Repeats on each side, which feed a little reverberation."""
    response = np.pad(tail(1.5, 2, random) * log_uniform(random, 0.3, 1.2), ((0, 0), (RATE // 20, 0)))
    for side in response:
        repeats = side[:: random.integers(RATE // 12, RATE // 2)][1:]
        repeats += random.uniform(0.2, 0.6) ** np.arange(len(repeats))
    return convolved(filtered(send, random.uniform(2000, 8000), "lowpass"), response)


def wandering(samples: Samples, delay_seconds: float, depth_seconds: float, hz: float, turn: float) -> Samples:
    """Through a delay that sways."""
    frames = np.arange(len(samples), dtype=np.float32)
    late = RATE * (delay_seconds + depth_seconds * np.sin(2 * np.pi * (frames * (hz / RATE) + turn)))
    places = np.maximum(frames - late, 0)
    before = places.astype(np.int32)
    result: Samples = samples[before] + (places - np.floor(places)) * (samples[before + 1] - samples[before])
    return result


def chorus(send: Samples, random: Generator) -> Samples:
    depth_seconds, hz = random.uniform(0.001, 0.004), log_uniform(random, 0.2, 1.5)
    return np.stack([wandering(send, random.uniform(0.008, 0.03), depth_seconds, hz, random.random()) for _ in "LR"])


def combs(send: Samples, random: Generator) -> Samples:
    """Schroeder's reverberator: feedback combs side by side, and then all-passes."""
    decay_seconds, lengths = log_uniform(random, 0.7, 2.5), random.integers(RATE // 40, RATE // 22, 6)
    response = np.zeros((2, RESPONSE_FRAMES), np.float32)
    for side, stagger in zip(response, (0, 13), strict=True):
        for length in lengths + stagger:
            side[length::length] += np.exp(np.arange(length, len(side), length) * (-6.9 / RATE / decay_seconds))
        for length in np.array([301, 239, 181]) + stagger:
            loop = np.r_[0.5, np.zeros(length - 1), 1]
            side[:] = signal.lfilter(loop, loop[::-1], side)
    return convolved(send, response)


def read_response(source: Source, folder: Path) -> Samples:
    files = find_files(unpacked(source.package, folder / "packages"), source.files)
    sides = [soxr.resample(*decode(name, read(), 60, 0), RATE).T for name, read in files]
    response: Samples = np.concatenate(sides)
    direct = np.argmax(np.abs(response).max(axis=0) > 0.3 * np.abs(response).max())
    response[:, : direct + RATE // 400] = 0
    return response[:, direct:]


def measured(responses: list[Samples], send: Samples, random: Generator) -> Samples:
    """A real place, made a little larger or smaller."""
    response = responses[random.integers(len(responses))][:, :RESPONSE_FRAMES]
    return convolved(send, soxr.resample(response.T, RATE, RATE * random.uniform(0.8, 1.25), "LQ").T)


def load_rooms(folder: Path, held_out: bool) -> list[Room]:
    """Each as often as it is to be drawn. Training has none of those that are held out."""
    real = partial(measured, [read_response(each, folder) for each in RESPONSES if each.held_out == held_out])
    if held_out:
        return [real, real, combs]
    return [*[hall] * 7, *[plate] * 2, *[early_reflections] * 3, real, real, delays, chorus]
