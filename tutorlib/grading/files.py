"""Every file in a notebook, a folder or a zip. A zip is only read: no entry's name ever becomes a path on disk."""

import io
import json
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from tutorlib.course.notebooks import MAX_BYTES
from tutorlib.errors import TutorlibError

MAX_ENTRIES, MAX_UNPACKED = 50_000, 8 * 2**30  # of the class's zip
MAX_OWN_ENTRIES, MAX_OWN_UNPACKED = 5_000, 500 * 2**20  # of a student's zip, with the zips inside it
MAX_NESTING = 3
CLUTTER = re.compile(r"\..*|__MACOSX|__pycache__|site-packages|Thumbs\.db|desktop\.ini")

Parts = tuple[str, ...]


class File(NamedTuple):
    """`data` is None unless the file may be a notebook. `refusal` says why a file was not read."""

    parts: Parts
    data: bytes | None = None
    refusal: str = ""


class Refused(TutorlibError):
    """A file is past a limit, or cannot be opened."""


class Allowance:
    """What is left of the limits on one zip."""

    def __init__(self, entries: int, size: int) -> None:
        self.entries, self.size = entries, size
        self.limits = f"{entries:,} entries or {size // 2**20:,} MB unpacked"

    def spend(self, archive: zipfile.ZipFile) -> None:
        self.entries -= len(archive.infolist())
        self.size -= sum(entry.file_size for entry in archive.infolist())  # zipfile reads no further than this
        if self.entries < 0 or self.size < 0:
            raise Refused(f"the zip holds more than {self.limits}")


def files(source: Path, skip: Path) -> Iterator[File]:
    """The files in `source`, one at a time, except clutter and the folder `skip`."""
    if source.is_dir():
        yield from _folder(source, (), skip)
    elif not source.is_file():
        raise TutorlibError(f"There is no {source}. Name a notebook, a folder or a zip of submissions.")
    elif source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
        try:
            with _open_zip(source, Allowance(MAX_ENTRIES, MAX_UNPACKED)) as archive:
                yield from _entries(archive, (), 0, None)
        except Refused as error:
            raise TutorlibError(f"{source}: {error}. Download it again, or unpack it and grade the folder.") from None
    else:
        yield from _file((readable(source.name),), partial(io.FileIO, source), 0, None)


def readable(name: str) -> str:
    """A file's name as its owner typed it, whatever the locale here is."""
    try:
        name = os.fsencode(name).decode("utf-8")
    except UnicodeError:
        name = os.fsencode(name).decode("cp1252", "replace") if re.search("[\udc80-\udcff]", name) else name
    return unicodedata.normalize("NFC", name)


def _folder(folder: Path, parts: Parts, skip: Path) -> Iterator[File]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        yield File((*parts, ""), refusal=f"the folder cannot be read ({error.strerror})")
        return
    for path in paths:
        here = (*parts, readable(path.name))
        if CLUTTER.fullmatch(path.name) or path == skip:
            continue
        if path.is_symlink():
            yield File(here, refusal="it is a link, and links are not followed")
        elif path.is_dir():
            yield from _folder(path, here, skip)
        elif path.is_file():
            yield from _file(here, partial(io.FileIO, path), 0, None)


def _open_zip(stream: Path | IO[bytes], allowance: Allowance) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(stream)
    except Exception:  # zipfile has many ways to fail on a damaged file
        raise Refused("the zip is cut off or damaged") from None
    try:
        allowance.spend(archive)
    except Refused:
        archive.close()
        raise
    return archive


def _entries(archive: zipfile.ZipFile, parts: Parts, depth: int, allowance: Allowance | None) -> Iterator[File]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        name = entry.filename
        if not entry.flag_bits & 0x800:  # many programs write UTF-8 names without saying so
            try:
                name = name.encode("cp437").decode("utf-8")
            except UnicodeError:
                name = entry.filename
        inner = [part for part in re.split(r"[/\\]", unicodedata.normalize("NFC", name)) if part.strip(".")]
        if inner and not name.endswith(("/", "\\")) and not any(map(CLUTTER.fullmatch, inner)):
            yield from _file((*parts, *inner), partial(archive.open, entry), depth, allowance)


def _file(parts: Parts, opener: Callable[[], IO[bytes]], depth: int, allowance: Allowance | None) -> Iterator[File]:
    name = parts[-1].lower()
    try:
        data = _read(opener, whole=name.endswith((".zip", ".ipynb")))
        if data is None or not name.endswith(".zip"):
            yield File(
                parts, data if name.endswith(".ipynb") or b"cell_type" in (data or b"").replace(b"\0", b"") else None
            )
        elif depth >= MAX_NESTING:
            raise Refused(f"zips are nested more than {MAX_NESTING} deep")
        else:
            allowance = allowance or Allowance(MAX_OWN_ENTRIES, MAX_OWN_UNPACKED)
            with _open_zip(io.BytesIO(data), allowance) as archive:
                inside = _entries(archive, (*parts[:-1], parts[-1][:-4]), depth + 1, allowance)
                yield next(inside, File(parts))  # an empty zip was handed in too
                yield from inside
    except Refused as error:
        yield File(parts, refusal=str(error))


def _read(opener: Callable[[], IO[bytes]], whole: bool) -> bytes | None:
    """All of a file if `whole` or if it starts like JSON, and otherwise None."""
    try:
        with opener() as stream:
            data = stream.read(64)
            if not whole and not data.decode(json.detect_encoding(data), "ignore").lstrip().startswith("{"):
                return None
            while len(data) <= MAX_BYTES and (more := stream.read(max(len(data), 2**16))):
                data += more
    except Exception as error:
        if not whole:
            return None
        raise Refused("it needs a password" if "encrypted" in str(error) else "it cannot be read") from None
    if len(data) > MAX_BYTES:
        raise Refused(f"it is larger than {MAX_BYTES // 2**20} MB")
    return data
