"""The size of the ambience model's network."""

from ambience.features import FEATURES
from common.network import Topology

#: The gains are those of `model_gains`. The verdict is that the scene is a band in a room.
TOPOLOGY = Topology(features=FEATURES, channels=16, links=2, units=48, gains=4, verdicts=1)
