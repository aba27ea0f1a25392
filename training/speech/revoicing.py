"""Makes singing, screams, sobs and laughs from talk, as Debian has few recordings of them.

Praat's overlap-add holds the vowel of each syllable, and puts it on a new pitch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import parselmouth
from numpy.random import Generator
from numpy.typing import NDArray
from parselmouth.praat import call
from scipy import ndimage, signal

from common.corpus import RATE
from common.packages import Samples

Curve = NDArray[np.float64]

#: The points of a curve in a second.
CURVE_RATE = 500
#: Only this much of a vowel is stretched, on each side of its loudest moment.
HELD_SECONDS = 0.025
SCALES = ([0, 2, 4, 5, 7, 9, 11], [0, 2, 3, 5, 7, 8, 10], [0, 3, 5, 7, 10])


class Syllable(NamedTuple):
    """Two curves of one length, which is the syllable's."""

    #: Above 100 Hz.
    semitones: Curve
    gains: Curve


#: From the talker's pitch in semitones, and the seconds that each syllable took.
Style = Callable[[float, Curve, Generator], list[Syllable]]


def times(seconds: float) -> Curve:
    return np.arange(int(seconds * CURVE_RATE)) / CURVE_RATE


def wobble(count: int, seconds: float, random: Generator) -> Curve:
    """Noise of unit size that changes in about that time."""
    knots = random.standard_normal(int(count / CURVE_RATE / seconds) + 2)
    return np.interp(np.arange(count) / CURVE_RATE / seconds, np.arange(len(knots)), knots)


def sung(own: float, spoken_seconds: Curve, random: Generator) -> list[Syllable]:
    """A melody on a beat, from a quick verse to a ballad, and from a tuned voice to a wide vibrato."""
    beat = np.exp(random.uniform(np.log(0.17), np.log(0.42)))
    steps = np.array(SCALES[random.integers(len(SCALES))])
    scale = np.clip(own + random.uniform(1, 13), 2, 29) + np.r_[steps - 12, steps][len(steps) // 2 : -2]
    vibrato, vibrato_hz = random.choice([0, 0.25, 0.5, 1]) * random.uniform(0.6, 1.2), random.uniform(4.5, 6.8)
    looseness = random.uniform(0.1, 1)
    degree, syllables = len(scale) // 2, []
    for spoken in spoken_seconds:
        ends_phrase = random.random() < 0.15
        beats = random.integers(2, 8) if ends_phrase else random.choice([1, 1, 1, 1, 2, 2, 3])
        t = times(max(beats * beat, spoken))
        notes = np.zeros_like(t)
        for start in [0, *(at * beat for at in range(1, beats) if random.random() < 0.25)]:
            degree = int(np.clip(degree + round(random.normal(0, 1.2)), 0, len(scale) - 1))
            notes[t >= start] = scale[degree] + looseness * random.normal(0, 0.2)
        scoop = random.exponential(1.5) * np.exp(-t / random.uniform(0.03, 0.12))
        fall = random.exponential(1.5) * np.exp((t - t[-1]) / random.uniform(0.03, 0.1))
        drift = 0.25 * wobble(len(t), 0.15, random) + 0.12 * wobble(len(t), 0.02, random)
        swing = np.sin(2 * np.pi * vibrato_hz * t + 0.6 * wobble(len(t), 0.3, random)) * np.clip(3 * t - 0.4, 0, 1)
        semitones = ndimage.gaussian_filter1d(notes, 10) + vibrato * swing + looseness * (drift - scoop - fall)
        gains = np.exp(0.2 * wobble(len(t), 0.3, random) + 0.12 * vibrato * swing - random.uniform(-0.2, 0.6) * t)
        rests = random.random() < 0.05
        syllables.append(Syllable(semitones, gains * (not rests)))
    return syllables


def arch(t: Curve, random: Generator) -> Curve:
    """In semitones: a quick rise, and a longer fall."""
    rise = random.uniform(1, 8) * np.exp(-t / random.uniform(0.03, 0.2))
    return -rise - random.uniform(1, 10) * (t / t[-1]) ** random.uniform(1.5, 6)


def screamed(own: float, spoken_seconds: Curve, random: Generator) -> list[Syllable]:
    top, roughness = np.clip(own + random.uniform(12, 28), 18, 46), random.uniform(0, 1)
    syllables = []
    for spoken in spoken_seconds:
        t = times(spoken + random.uniform(0.2, 1.5))
        jitter = 0.4 * wobble(len(t), 0.08, random) + roughness * wobble(len(t), 0.006, random)
        gains = np.exp(0.6 * roughness * wobble(len(t), 0.005, random)) * (random.random() < 0.85)
        syllables.append(Syllable(top + random.normal(0, 2) + arch(t, random) + jitter, gains))
    return syllables


def sobbed(own: float, spoken_seconds: Curve, random: Generator) -> list[Syllable]:
    top, syllables = np.clip(own + random.uniform(6, 20), 12, 32), []
    for spoken in spoken_seconds:
        t = times(spoken + random.exponential(0.4))
        tremor = random.uniform(0, 1) * wobble(len(t), 0.05, random)
        semitones = top + random.normal(0, 1.5) + 0.6 * arch(t, random) + tremor
        syllables.append(Syllable(semitones, np.exp(0.6 * tremor) * (random.random() < 0.85)))
    return syllables


def laughed(own: float, spoken_seconds: Curve, random: Generator) -> list[Syllable]:
    """Each vowel becomes a run of bursts, which fall in pitch and fade."""
    top, syllables = own + random.uniform(5, 18), []
    for spoken in spoken_seconds:
        t = times(spoken + random.uniform(0.4, 1.5))
        turns = random.uniform(4, 7) * t + 0.08 * wobble(len(t), 0.2, random)
        bursts = np.abs(np.sin(np.pi * turns)) ** random.uniform(2, 8)
        glide = random.uniform(1, 5) * bursts - random.uniform(0, 4) * (turns % 1) - random.uniform(0, 7) * t / t[-1]
        semitones = top + random.normal(0, 2) + glide + 0.5 * wobble(len(t), 0.01, random)
        syllables.append(Syllable(semitones, (bursts + 0.02) * np.exp(-random.uniform(0, 1) * t)))
    return syllables


def vowel_times(sound: parselmouth.Sound, pitch: parselmouth.Pitch) -> Curve:
    """The loudest moment of each syllable."""
    power = ndimage.uniform_filter1d(sound.values[0] ** 2, RATE // 25)[(pitch.xs() * RATE).astype(int)]
    voiced = ndimage.binary_erosion(pitch.selected_array["frequency"] > 0, iterations=2)
    decibels = 10 * np.log10(np.maximum(power * voiced / power.mean(), 1e-3))
    return pitch.xs()[signal.find_peaks(decibels, height=-9, distance=11, prominence=1.5)[0]]


def revoiced(voice: Samples, style: Style, random: Generator) -> Samples:
    """Up to three times as long as the voice, which is the most that Praat makes. Empty if it finds no syllables."""
    parselmouth.praat.run(f"random_initializeWithSeedUnsafelyButPredictably({random.integers(1, 2**31)})")
    sound = parselmouth.Sound(voice.astype(np.float64), RATE)
    pitch = sound.to_pitch_ac(time_step=0.0125, pitch_floor=65, pitch_ceiling=500)
    vowels, hz = vowel_times(sound, pitch), pitch.selected_array["frequency"]
    if len(vowels) < 3:
        return voice[:0]
    starts = np.r_[0, vowels[1:] - np.minimum(0.4 * np.diff(vowels), 0.1), sound.duration]
    syllables = style(12 * np.log2(np.median(hz[hz > 0]) / 100), np.diff(starts), random)
    semitones, gains = (np.concatenate(curves) for curves in zip(*syllables, strict=True))
    added = np.array([len(each.gains) for each in syllables]) / CURVE_RATE - np.diff(starts)

    durations = call("Create DurationTier", "durations", 0, sound.duration)
    corners = (vowels[:, None] + HELD_SECONDS * np.array([-1, 0, 1])).ravel()
    stretches = 1 + np.outer(np.maximum(added, 0) / HELD_SECONDS, [0, 1, 0]).ravel()
    for at, stretch in zip(corners, stretches, strict=True):
        call(durations, "Add point", at, stretch)
    # Praat wants the pitch by the time in the talk, so its points lie close enough for a held vowel's vibrato.
    spoken = np.arange(0, sound.duration, 1 / 4000)
    places = np.cumsum(np.interp(spoken, corners, stretches)) / 4000 * CURVE_RATE
    contour = np.interp(places, np.arange(len(semitones)), ndimage.gaussian_filter1d(semitones, 1.5))
    new_pitch = call(call(parselmouth.Sound(100 * 2 ** (contour / 12), 4000), "Down to Matrix"), "To Pitch")

    manipulation = call([sound, pitch], "To Manipulation")
    call([manipulation, durations], "Replace duration tier")
    call([manipulation, call(new_pitch, "Down to PitchTier")], "Replace pitch tier")
    result = call(manipulation, "Get resynthesis (overlap-add)").values[0]
    # Held vowels are all about as loud, however they were stressed.
    power = ndimage.uniform_filter1d(result**2, RATE // 6)
    result /= (power / power.mean() + 0.05) ** random.uniform(0.15, 0.45)
    envelope = np.interp(np.arange(len(result)) * CURVE_RATE / RATE, np.arange(len(gains)), gains)
    return (result * ndimage.uniform_filter1d(envelope, RATE // 250)).astype(np.float32)
