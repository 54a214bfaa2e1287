"""Compressed files and archives, opened in memory and within the size limit."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any

from ..errors import CyclescopeError, quoted
from . import limits
from .document import Document

_CHUNK = 1 << 22
_KEPT_UNCHECKED = 1 << 28
_STREAMS: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"\xfd7zXZ\0": ("xz", lzma.open),
    **{b"BZh%d1AY&SY" % level: ("bzip2", bz2.open) for level in range(1, 10)},
}
_STREAM_SUFFIXES = ("gz", "gzip", "bz2", "xz")
_NOT_GRAPHS = ("readme", "license", "licence", "meta.", "ent.", "rel.", ".")
_FAULTS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


def unpacked(document: Document) -> Document:
    for _ in range(limits.MOST_ARCHIVE_DEPTH + 1):
        try:
            inner = _unpack_once(document)
        except (*_FAULTS, NotImplementedError, RuntimeError) as error:
            raise CyclescopeError(f"The archive is damaged or locked: {quoted(error)}.") from None
        if inner is None:
            return document
        document = inner
    raise CyclescopeError(
        f"Archives are nested deeper than the limit of {limits.MOST_ARCHIVE_DEPTH}."
    )


def zip_members(document: Document) -> list[str]:
    """The names in a zip file, once its declared sizes have passed the limits."""
    if not document.data.startswith(b"PK\x03\x04"):
        return []
    members = zipfile.ZipFile(io.BytesIO(document.data)).infolist()
    _check_members(len(members))
    limits.check_size(sum(member.file_size for member in members), "Unpacked, the file")
    return [member.filename for member in members if not member.is_dir()]


def _unpack_once(document: Document) -> Document | None:
    data = document.data
    for magic, (kind, opener) in _STREAMS.items():
        if data.startswith(magic):
            document.note(f"Unpacked from {kind}.")
            is_named = document.suffix in _STREAM_SUFFIXES
            name = document.name.rpartition(".")[0] if is_named else document.name
            return replace(document, name=name, data=_read_bounded(opener, data))
    if names := zip_members(document):
        if "xl/workbook.xml" in names or all(name.endswith(".npy") for name in names):
            return None
        name = _choose_member(document, names)
        return replace(document, name=name, data=zipfile.ZipFile(io.BytesIO(data)).read(name))
    if data[257:262] == b"ustar":
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            files = {}
            for count, member in enumerate(archive):
                _check_members(count)
                if member.isfile():
                    files[member.name] = member
            name = _choose_member(document, list(files))
            limits.check_size(files[name].size, "Unpacked, the file")
            stream = archive.extractfile(files[name])
            return replace(document, name=name, data=stream.read() if stream else b"")
    return None


def _read_bounded(opener: Callable[[IO[bytes]], Any], data: bytes) -> bytes:
    """A stream does not declare its size, so a large one is measured before it is kept."""
    with opener(io.BytesIO(data)) as stream:
        chunks, size = [], 0
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            limits.check_size(size, "Unpacked, the file")
            if size <= _KEPT_UNCHECKED:
                chunks.append(chunk)
            else:
                chunks.clear()
    if size <= _KEPT_UNCHECKED:
        return b"".join(chunks)
    with opener(io.BytesIO(data)) as stream:
        return bytes(stream.read())


def _choose_member(document: Document, names: list[str]) -> str:
    def base(name: str) -> str:
        return PurePosixPath(name).name.lower()

    likely = [n for n in names if not base(n).startswith(_NOT_GRAPHS) and "__MACOSX" not in n]
    # KONECT's edges are in out.*, and a pair of tables has them in the one named for edges.
    likely.sort(key=lambda name: not (base(name).startswith("out.") or "edge" in base(name)))
    name = (likely or names)[document.choose(likely or names, "file")]
    document.note(f"Read {quoted(name)} from the archive.")
    return name


def _check_members(count: int) -> None:
    if count > limits.MOST_ARCHIVE_MEMBERS:
        raise CyclescopeError(
            f"The archive holds more than the limit of {limits.MOST_ARCHIVE_MEMBERS:,} files."
        )
