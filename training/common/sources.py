"""The recordings that both models learn from, all in Debian 12. NOTICES.md has their credits."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["speech", "singing", "cries", "music", "effects"]


@dataclass(frozen=True)
class Source:
    kind: Kind
    package: str
    #: A regular expression that finds its files by their paths.
    files: str
    #: The most that is taken. Training draws on each source by how much it gave.
    minutes: float
    #: Never trained on. Models are compared on these.
    held_out: bool = False


SOURCES = [
    Source("speech", "flight-of-the-amazon-queen", r"/\d{6}\w+\.SB$", 55),
    Source("speech", "drascula", r"/en/.*\.ALS$", 20),
    Source("speech", "fillets-ng-data-cs", r"-[mv]-.*\.ogg$", 30),
    Source("speech", "fillets-ng-data-cs", r"/cs/(?!.*-[mv]-).*\.ogg$", 30),
    Source("speech", "fillets-ng-data-nl", r"\.ogg$", 35),
    Source("speech", "festvox-ru", r"\.wav$", 30),
    Source("speech", "asterisk-core-sounds-en-g722", r"/(?!.*(tone|beep|monkeys|silence))[^/]*\.g722$", 18),
    Source("speech", "asterisk-core-sounds-ru-g722", r"/(?!.*(tone|beep|monkeys|silence))[^/]*\.g722$", 15),
    *(
        Source("speech", "tuxpaint-stamps-default", rf"_desc_{language}\.ogg$", 6)
        for language in ["be", "ca", "da", "el", "es", "fr", "ro", "ru"]
    ),
    Source("speech", "ktuberling-data", r"\.(ogg|wav)$", 20),
    Source("speech", "klettres-data", r"/syllab/.*\.ogg$", 6),
    Source("speech", "hedgewars-data", r"/voices/(?!Singer|Robot|British|Surfer).*\.ogg$", 14),
    Source("speech", "asterisk-core-sounds-fr-g722", r"/(vm|conf)-[^/]*\.g722$", 3, held_out=True),
    Source("speech", "asterisk-core-sounds-it-g722", r"/(vm|conf)-[^/]*\.g722$", 3, held_out=True),
    Source("speech", "tuxpaint-stamps-default", r"_desc_bg\.ogg$", 2, held_out=True),
    Source("speech", "hedgewars-data", r"/voices/British/.*\.ogg$", 2, held_out=True),
    Source("speech", "hedgewars-data", r"/voices/Surfer/.*\.ogg$", 2, held_out=True),
    Source("music", "ufoai-music", r"\.ogg$", 55),
    Source("music", "warzone2100-music", r"\.opus$", 25),
    Source("music", "hedgewars-data", r"/Music/.*\.ogg$", 25),
    Source("music", "drascula-music", r"\.ogg$", 20),
    Source("music", "hyperrogue-music", r"/music/.*\.ogg$", 18),
    Source("music", "flare-game", r"/music/.*\.ogg$", 16),
    Source("music", "megaglest-data", r"/music/.*\.ogg$", 14),
    Source("music", "nexuiz-music", r"\.ogg$", 12),
    Source("music", "freedroidrpg-data", r"/music/.*\.ogg$", 10),
    Source("music", "planetblupi-music-ogg", r"\.ogg$", 10),
    Source("music", "fillets-ng-data", r"/music/.*\.ogg$", 8),
    Source("music", "lincity-ng-data", r"/music/.*\.ogg$", 4),
    Source("music", "fretsonfire-songs-sectoid", r"\.ogg$", 4),
    Source("music", "fretsonfire-songs-muldjord", r"\.ogg$", 4),
    Source("music", "colobot-common-sounds", r"/music/.*\.ogg$", 7, held_out=True),
    Source("music", "asc-music", r"\.mp3$", 2, held_out=True),
    Source("effects", "lincity-ng-data", r"/sounds/(?!School|Market|University|Resid|Shanty|Health).*\.wav$", 6),
    Source("effects", "ufoai-sound", r"/(weapons|ambience|footsteps|impact|doors)/.*\.ogg$", 12),
    Source("effects", "megaglest-data", r"/tilesets/.*\.(ogg|wav)$", 8),
    Source("effects", "flare-game", r"/soundfx/environment/.*\.ogg$", 4),
    Source("effects", "sonic-pi-samples", r"/(?!.*(voxy|robot))[^/]*\.flac$", 5),
    Source("effects", "colobot-common-sounds", r"/sounds/.*\.wav$", 2, held_out=True),
]
