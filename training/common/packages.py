"""Downloads Debian's packages, and reads the sound files in them."""

import io
import re
import struct
import subprocess
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

Samples = NDArray[np.float32]
Reader = Callable[[], bytes]


def unpacked(package: str, folder: Path) -> Path:
    target = folder / package
    if not target.exists():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            subprocess.run(["apt-get", "download", "-qq", package], cwd=scratch, check=True)
            subprocess.run(["dpkg", "-x", next(Path(scratch).glob("*.deb")), "files"], cwd=scratch, check=True)
            (Path(scratch) / "files").rename(target)
    return target


def queen_members(path: Path) -> Iterator[tuple[str, Reader]]:
    """ScummVM's bundle for Flight of the Amazon Queen starts with a table of names, offsets and sizes."""
    data = path.read_bytes()
    (count,) = struct.unpack_from(">H", data, 13)
    for name, _, start, size in struct.iter_unpack(">12sBII", data[15 : 15 + 21 * count]):
        yield name.rstrip(b"\0").decode(), memoryview(data)[start : start + size].tobytes


def unpacked_rnc(packed: memoryview) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "packed").write_bytes(packed)
        subprocess.run(["ancient", "decompress", "packed", "plain"], cwd=scratch, check=True)
        return (Path(scratch) / "plain").read_bytes()


def sky_members(path: Path) -> Iterator[tuple[str, Reader]]:
    """Beneath a Steel Sky lists its files in sky.dnr. A line of speech is a header, and 8-bit sound packed as RNC."""
    data = memoryview(path.read_bytes())
    for number, place, extent in struct.iter_unpack("<H3s3s", path.with_suffix(".dnr").read_bytes()[4:]):
        start, size = (int.from_bytes(each, "little") for each in (place, extent))
        start = (start - 2**23) * 16 if start >= 2**23 else start
        # The size's top bits mark files of other kinds.
        if 50000 <= number < 60000 and size < 2**22:
            yield f"{number}.u8", partial(unpacked_rnc, data[start + 22 : start + size])


def all_files(root: Path) -> Iterator[tuple[str, Reader]]:
    for path in sorted(root.rglob("*")):
        if path.is_symlink() or not path.is_file():
            continue
        name = f"/{path.relative_to(root)}"
        if path.suffix == ".pk3":
            archive = zipfile.ZipFile(path)
            yield from ((f"{name}/{member}", partial(archive.read, member)) for member in archive.namelist())
        elif path.name == "queen.1c":
            yield from ((f"{name}/{member}", read) for member, read in queen_members(path))
        elif path.name == "sky.dsk":
            yield from ((f"{name}/{member}", read) for member, read in sky_members(path))
        else:
            yield name, path.read_bytes


def find_files(root: Path, pattern: str) -> list[tuple[str, Reader]]:
    found = [(name, read) for name, read in all_files(root) if re.search(pattern, name)]
    if not found:
        raise FileNotFoundError(f"no file of {root.name} matches {pattern}")
    return found


def decode(name: str, data: bytes, seconds: float, place: float) -> tuple[Samples, int]:
    """Frames by channels, and their rate. Of a longer file it takes `seconds`, from a `place` between 0 and 1."""
    if name.endswith((".ALS", ".u8")):
        return (np.frombuffer(data, np.uint8)[32:-32, None] / 128 - 1).astype(np.float32), 11025
    if name.endswith(".g722"):
        command = ["ffmpeg", "-v", "error", "-f", "g722", "-i", "-", "-f", "f32le", "-"]
        output = subprocess.run(command, input=data, capture_output=True, check=True).stdout
        return np.frombuffer(output, np.float32)[:, None], 16000
    with soundfile.SoundFile(io.BytesIO(data)) as file:
        frames = int(seconds * file.samplerate)
        if file.frames > frames:
            file.seek(int(place * (file.frames - frames)))
        return file.read(frames, dtype="float32", always_2d=True), file.samplerate
