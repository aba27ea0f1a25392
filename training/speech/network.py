"""The size of the speech model's network."""

from common.network import Topology
from speech.features import FEATURES

#: The gains are the share of speech, and how much of each prediction to take from the mid. The verdicts are that
#: someone speaks, and that nothing else sounds.
TOPOLOGY = Topology(features=FEATURES, channels=16, links=4, units=112, gains=3, verdicts=2)
