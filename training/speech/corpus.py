"""The speech model's own recordings, and the voices that are made from its talkers."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

from common.corpus import PIECE_FRAMES, RATE, Corpus, Pieces, kept, load_corpus, pieces_of, stored
from common.sources import SOURCES, Kind, Source
from speech.lowering import lowered_pieces_of
from speech.revoicing import Style, laughed, revoiced, screamed, sobbed, sung

OWN_SOURCES = [
    Source("speech", "beneath-a-steel-sky", r"\.u8$", 45),
    Source("speech", "gcin-voice", r"\.ogg$", 8),
    Source("singing", "hedgewars-data", r"/voices/Singer/(?!Jump|Oo|Ow|Laugh).*\.ogg$", 5),
    Source("singing", "scratch", r"/Sounds/Vocals/(?!BeatBox|Ya)", 4),
    Source("cries", "scratch", r"/Sounds/Human/(Laugh|Scream|Baby|Cough)", 6),
    Source("cries", "openarena-081-players", r"(?i)/sound/player/.*/(death|fall|gasp|pain|taunt).*\.wav$", 12),
    Source("cries", "ufoai-sound", r"/(civilians|soldiers)/.*\.ogg$", 5),
    Source("cries", "megaglest-data", r"/(archer|guard|swordman|worker|shaman|princess|valkyrie)_die.*\.wav$", 3),
    Source("cries", "hedgewars-data", r"/voices/(?!Robot|British|Surfer).*/(Laugh|Nooo|Ow|Firepunch).*\.ogg$", 5),
    Source("cries", "wesnoth-1.16-data", r"/core/sounds/(human-.*|.*laugh)\.(ogg|wav)$", 2, held_out=True),
]

#: Of a talker's pieces, one in so many is made again in one of these styles.
REVOICINGS: list[tuple[Kind, int, Sequence[Style]]] = [
    ("singing", 2, [sung]),
    ("cries", 9, [screamed, sobbed, laughed]),
]
#: These have nothing above 5.5 kHz, which no song lacks.
NARROW_BAND = ("flight-of-the-amazon-queen", "drascula", "beneath-a-steel-sky")
PHRASE_FRAMES = 5 * RATE


def revoiced_pieces(talk: Pieces, one_in: int, styles: Sequence[Style], random: Generator) -> Pieces:
    pieces = []
    for _ in range(0, len(talk), one_in):
        voice = np.zeros(0, np.float32)
        while len(voice) < PIECE_FRAMES:
            start = random.integers(PIECE_FRAMES - PHRASE_FRAMES)
            phrase = talk[random.integers(len(talk)), 0, start : start + PHRASE_FRAMES]
            voice = np.r_[
                voice, revoiced((phrase / 32768).astype(np.float32), styles[int(random.integers(len(styles)))], random)
            ]
        pieces.append(stored(voice[:PIECE_FRAMES, None]))
    return np.stack(pieces)


def speech_corpus(folder: Path, seed: int, held_out: bool) -> Corpus:
    sources = [source for source in SOURCES + OWN_SOURCES if source.held_out == held_out]
    corpus = load_corpus(sources, folder, seed, held_out)
    # Real singing and cries are scarce. Drawing them more often keeps the classifier from listening for Praat.
    corpus["cries"] *= 2
    corpus["singing"] *= 5
    for source in (source for source in sources if source.kind == "speech"):
        corpus["speech"].extend(list(lowered_pieces_of(source, folder, seed)) * 2)
        for kind, one_in, styles in REVOICINGS:
            if kind != "singing" or source.package not in NARROW_BAND:
                make = partial(revoiced_pieces, pieces_of(source, folder, seed), one_in, styles)
                corpus[kind].extend(kept(folder, source, (source, seed, kind), make))
    return corpus
