"""Mixes scenes whose dry sound and ambience are known apart: bands in rooms, finished music, and diffuse beds."""

from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ambience.instruments import TRACKS, multitracks_of
from ambience.rooms import Room, convolved, filtered, load_rooms, log_uniform, wandering
from ambience.sources import SCORES, SOLOS
from common.bands import HOP
from common.corpus import PIECE_FRAMES, RATE, Corpus, Pieces, load_corpus, pieces_of, rms
from common.packages import Samples
from common.sounds import excerpt, gain, noise, patter, ringing_patter
from common.sources import SOURCES

#: Four seconds.
SCENE_FRAMES = 192
#: A scene is mixed from earlier on, so that its room is already sounding.
LEAD_IN = RATE // 2
LENGTH = LEAD_IN + (SCENE_FRAMES + 1) * HOP


class Kind(IntEnum):
    BAND = 0
    #: Its parts aren't known, so it all counts as ambience, and the loss asks for what L/R geometry would take of it.
    FINISHED = 1
    DIFFUSE = 2


class Material(NamedTuple):
    corpus: Corpus
    multitracks: list[Pieces]
    solos: list[Pieces]
    rooms: list[Room]


class Scene(NamedTuple):
    """Each part is L and R by frames."""

    kind: Kind
    instruments: Samples
    voice: Samples
    ambience: Samples


def load_material(folder: Path, seed: int, held_out: bool) -> Material:
    return Material(
        load_corpus(SOURCES, folder, seed, held_out),
        [x for source in SCORES if source.held_out == held_out for x in multitracks_of(source, folder, seed)],
        [x for source in SOLOS if source.held_out == held_out for x in pieces_of(source, folder, seed)],
        load_rooms(folder, held_out),
    )


def at_level(samples: Samples, decibels: float) -> Samples:
    return samples * (gain(decibels) / rms(samples))


def panned(mono: Samples, place: float) -> Samples:
    """From -1 for hard left to 1 for hard right."""
    angle = np.pi / 4 * (1 + place)
    return np.array([[np.cos(angle)], [np.sin(angle)]], np.float32) * mono


def spaced(pair: Samples, random: Generator) -> Samples:
    """One side is up to a millisecond late."""
    side = random.integers(2)
    pair[side] = wandering(pair[side], random.uniform(0.0001, 0.001), 0, 0, 0)
    return pair


def in_room(material: Material, send: Samples, random: Generator) -> Samples:
    if random.random() < 0.75:
        send = filtered(send, log_uniform(random, 80, 400), "highpass")
    if random.random() < 0.5:
        send = filtered(send, random.uniform(4000, 11000), "lowpass")
    return material.rooms[random.integers(len(material.rooms))](send, random)


def amplified(mono: Samples, random: Generator) -> Samples:
    """As through a guitar's amplifier and speaker."""
    driven = np.tanh(at_level(filtered(mono, log_uniform(random, 80, 700), "highpass", 1), random.uniform(0, 26)))
    return filtered(driven, random.uniform(2500, 6000), "lowpass", 4)


def claps(random: Generator) -> Samples:
    """One person's, so they come singly."""
    hits = np.zeros(LENGTH, np.float32)
    hits[random.integers(RATE // 2) :: int(RATE / random.uniform(1, 6))] = 1
    burst = noise((1, RATE // 4), random) * np.exp(
        np.arange(RATE // 4, dtype=np.float32) / -log_uniform(random, 1, 700)
    )
    return filtered(convolved(hits, burst)[0], log_uniform(random, 50, 1500), "highpass", 1)


def chords(random: Generator) -> Samples:
    """Held notes with few overtones, each in a place of its own. They beat where they share a band."""
    turns = np.arange(LENGTH, dtype=np.float32) * np.float32(2 * np.pi / RATE)
    root_hz, overtone = log_uniform(random, 60, 1500), random.choice([0, random.uniform(0, 0.5)])
    dry = np.zeros((2, LENGTH), np.float32)
    for semitones in random.choice(13, random.integers(2, 5), replace=False):
        phase = turns * float(root_hz * 2 ** (semitones / 12))
        # A place of 2 is out of phase.
        place = random.choice([-1, 0, 1, 2, random.uniform(-1, 1)])
        dry += panned(np.sin(phase) + float(overtone) * np.sin(3 * phase), place) * gain(random.normal(0, 2))
    return dry


def players(material: Material, count: int, random: Generator) -> list[Samples]:
    """Mono tracks. The synthetic ones play one piece together."""
    start = random.integers(PIECE_FRAMES - LENGTH)
    piece = material.multitracks[random.integers(len(material.multitracks))]
    recorded_share = random.choice([0.15, 0.4, 0.9])
    tracks = []
    for row in random.permutation(TRACKS)[:count]:
        track = piece[row, start : start + LENGTH].astype(np.float32)
        if random.random() < recorded_share or rms(track) < 30:
            pieces = material.solos if random.random() < 0.6 else material.corpus["music"]
            track = excerpt(pieces, LENGTH, random)[random.integers(2)]
        tracks.append(amplified(track, random) if random.random() < 0.22 else track)
    return tracks


def band(material: Material, random: Generator) -> Samples:
    kind = random.random()
    if kind < 0.04:
        return spaced(panned(claps(random), random.normal(0, 0.15)), random)
    if kind < 0.1:
        return chords(random)
    tracks = players(material, random.choice([1, 2, 2, 3, 4, 5, 6, 6]), random)
    dry = np.zeros((2, LENGTH), np.float32)
    has_pair, side = len(tracks) > 1 and random.random() < 0.7, random.choice([-1, 1])
    if has_pair and random.random() < 0.45:
        # A wall of guitars, around a dense middle.
        tracks[:2] = (amplified(track, random) for track in tracks[:2])
        middle = excerpt(material.corpus["music"], LENGTH, random).sum(axis=0)
        dry += panned(at_level(middle, random.normal(0, 5)), 0)
    if has_pair and random.random() < 0.3:
        # The same part, played a second time.
        double = wandering(tracks[0], random.uniform(0.012, 0.04), 0.006, random.uniform(0.1, 0.6), random.random())
        tracks[1] = amplified(double, random) if random.random() < 0.5 else double
    for i, track in enumerate(tracks):
        if has_pair and i < 2:
            dry += panned(at_level(track, random.normal(0, 2)), side * (-1) ** i)
            continue
        place = random.choice([0, np.clip(random.normal(0, 0.7), -1, 1)], p=[0.45, 0.55])
        pair = panned(at_level(track, random.normal(-2, 4)), place)
        dry += spaced(pair, random) if random.random() < 0.08 else pair
        if random.random() < 0.12:
            # Another microphone hears it too, as the overheads do a snare.
            spill = wandering(filtered(track, 300, "highpass", 1), random.uniform(0.001, 0.005), 0, 0, 0)
            dry += panned(at_level(spill, random.normal(-6, 4)), random.uniform(-1, 1))
    if random.random() < 0.12:
        stop = random.integers(LEAD_IN, LENGTH)
        dry[:, stop : stop + random.integers(RATE // 4, 2 * RATE)] = 0
    return dry


def crowd(material: Material, random: Generator) -> Samples:
    talkers = (excerpt(material.corpus["speech"], LENGTH, random)[0] for _ in range(random.integers(10, 24)))
    return np.sum([panned(talker, random.uniform(-1, 1)) for talker in talkers], axis=0)


def diffuse_bed(material: Material, random: Generator) -> Samples:
    """Steady noise, rain, applause or a crowd."""
    kind = random.random()
    if kind < 0.35:
        hiss = noise((2, LENGTH), random)
        return hiss if kind < 0.1 else filtered(hiss, log_uniform(random, 100, 6000), "lowpass", 1)
    if kind < 0.8:
        bed = np.sum([(patter if kind < 0.55 else ringing_patter)(LENGTH, random) for _ in range(2)], axis=0)
    else:
        bed = crowd(material, random)
    if random.random() < 0.4:
        return bed
    return at_level(bed, 0) + at_level(in_room(material, bed.sum(axis=0), random), random.uniform(-14, 4))


def lead_voice(material: Material, random: Generator) -> Samples:
    """A talker, or an instrument that stands in for a singer's held notes. It is centred, or nearly."""
    mono = excerpt(material.corpus["speech"], LENGTH, random)[0]
    if random.random() < 0.15:
        mono = players(material, 1, random)[0]
    return panned(mono, 0 if random.random() < 0.82 else random.normal(0, 0.18))


def make_scene(material: Material, kind: Kind, has_voice: bool, random: Generator) -> Scene:
    instruments, voice, ambience = np.zeros((3, 2, LENGTH), np.float32)
    if has_voice:
        voice = at_level(
            lead_voice(material, random), random.normal(-1, 4) if kind == Kind.BAND else random.normal(8, 7)
        )
    if kind == Kind.BAND:
        instruments = at_level(band(material, random), 0)
        if has_voice or random.random() < 0.75:
            ambience = at_level(in_room(material, (instruments + voice).sum(axis=0), random), random.normal(-8, 4.5))
        elif random.random() < 0.3:
            instruments += at_level(noise((2, LENGTH), random), random.uniform(-60, -35))
    elif kind == Kind.FINISHED:
        ambience = excerpt(material.corpus["music" if random.random() < 0.92 else "effects"], LENGTH, random)
        if has_voice and random.random() < 0.25:
            ambience += at_level(in_room(material, voice[0], random), 0) * (rms(voice) * gain(random.uniform(-22, -8)))
    else:
        ambience = at_level(diffuse_bed(material, random), 0)
    return Scene(kind, *(part[:, LEAD_IN:] for part in (instruments, voice, ambience)))
