"""Trains the speech model, and writes it into the project. --rounds are those of the second stage."""

from common.export import export
from common.loop import read_options
from speech.classifier import classifier_weights
from speech.corpus import speech_corpus
from speech.example import example
from speech.separator import separator_weights

# With more rounds the classifier learns the made singing by its flaws, and misses real songs.
options = read_options(__doc__, rounds=150)
corpus, held_out = (speech_corpus(options.folder, options.seed, held_out) for held_out in (False, True))
separator = separator_weights(corpus, held_out, options)
export("speech", separator | classifier_weights(separator, corpus, held_out, options), example)
