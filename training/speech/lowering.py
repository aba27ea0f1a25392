"""Makes low and level voices, of which the sources have few. Their harmonics lie close, so they are the hardest."""

from pathlib import Path

import numpy as np
import parselmouth
from numpy.random import Generator

from common.corpus import RATE, Pieces, kept, pieces_of, stored
from common.packages import Samples
from common.sources import Source

#: Of the pieces of speech, one in so many gets a copy with a low voice, which is drawn twice as often.
LOWERED_ONE_IN = 3
PITCHES_HZ = (78, 135)
#: Against the talker's own: the formants, and how far the pitch moves.
FORMANT_RATIOS = (0.85, 1.02)
PITCH_RANGES = (0.45, 1.1)


def lowered(voice: Samples, rate: int, random: Generator) -> Samples:
    """Praat moves the pitch and the formants apart, and keeps the tempo."""
    parselmouth.praat.run(f"random_initializeWithSeedUnsafelyButPredictably({random.integers(1, 2**31)})")
    sound = parselmouth.Sound(voice.astype(np.float64), rate)
    pitch = sound.to_pitch_ac(time_step=0.015, pitch_floor=70, pitch_ceiling=500)
    median_hz = np.exp(random.uniform(*np.log(PITCHES_HZ)))
    changes = (random.uniform(*FORMANT_RATIOS), median_hz, random.uniform(*PITCH_RANGES), 1)
    changed = parselmouth.praat.call([sound, pitch], "Change gender", *changes)
    return np.resize(changed.values, len(voice)).astype(np.float32)


def lowered_pieces_of(source: Source, folder: Path, seed: int) -> Pieces:
    def make(random: Generator) -> Pieces:
        voices = pieces_of(source, folder, seed)[::LOWERED_ONE_IN, 0] / np.float32(32768)
        return np.stack([stored(lowered(voice, RATE, random)[:, None]) for voice in voices])

    return kept(folder, source, (source, seed, "lowered"), make)
