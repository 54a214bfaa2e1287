"""Compressed files and archives, opened in memory and within the size limit."""

import bz2
import gzip
import io
import lzma
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from ..errors import CyclescopeError, listed, quoted
from . import limits, unread
from .document import Document
from .parts import ranked_members

_CHUNK = 1 << 22
_KEPT_UNCHECKED = 1 << 28
_PEEKED_BYTES, _MOST_PEEKED = 4096, 100
_STREAMS: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    b"\x1f\x8b": ("gzip", gzip.open),
    b"\xfd7zXZ\0": ("xz", lzma.open),
    **{b"BZh%d1AY&SY" % level: ("bzip2", bz2.open) for level in range(1, 10)},
}
_STREAM_SUFFIXES = ("gz", "gzip", "bz2", "xz")
_NOT_GRAPHS = re.compile(
    r"read[-_ ]?me|^\."
    r"|(^|[-_ ])(licen[cs]e|copying|copyright|citation|changelog|notice)(\.txt)?$"
    r"|^licen[cs]e(?![a-z])|\.(md|rst|pdf|html?|docx?|rtf|bib|cff|png|jpe?g|svg|py|r|ipynb|sh)$"
)
_BESIDE_KONECT = ("meta.", "ent.", "rel.")
_LOCAL_HEADER = struct.Struct("<26xHH")  # The lengths of a zip member's name and extra field.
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
        unread.refuse_zipped(names)
        zipped = zipfile.ZipFile(io.BytesIO(data))
        if "xl/workbook.xml" in names or all(name.endswith(".npy") for name in names):
            for entry in zipped.infolist():
                _check_true_size(data, entry)
            return None
        name = _choose_member(document, names, partial(_open_zipped, zipped))
        _check_true_size(data, zipped.getinfo(name))
        return replace(document, name=name, data=zipped.read(name))
    if data[257:262] == b"ustar":
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            files = {}
            for count, member in enumerate(archive):
                _check_members(count)
                if member.isfile() and not member.issparse():
                    files[member.name] = member
            name = _choose_member(document, list(files), lambda n: archive.extractfile(files[n]))
            limits.check_size(files[name].size, "Unpacked, the file")
            stream = archive.extractfile(files[name])
            return replace(document, name=name, data=stream.read() if stream else b"")
    return None


def _check_true_size(data: bytes, member: zipfile.ZipInfo) -> None:
    """zipfile unpacks a member first, and only then cuts it to the size that it declares."""
    if member.flag_bits & 1:
        raise CyclescopeError("The archive is locked with a password. Unpack it first.")
    if member.compress_type == zipfile.ZIP_STORED:
        return
    start = member.header_offset + _LOCAL_HEADER.size
    start += sum(_LOCAL_HEADER.unpack_from(data, member.header_offset))
    packed = data[start : start + member.compress_size]
    unpacker: Any
    if member.compress_type == zipfile.ZIP_DEFLATED:
        unpacker = zlib.decompressobj(-zlib.MAX_WBITS)
    elif member.compress_type == zipfile.ZIP_BZIP2:
        unpacker = bz2.BZ2Decompressor()
    elif member.compress_type == zipfile.ZIP_LZMA:
        # With an unknown size after its five bytes of properties, it is an .lzma stream.
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_ALONE)
        packed = packed[4:9] + b"\xff" * 8 + packed[9:]
    else:
        raise CyclescopeError("The archive is packed in an unusual way. Unpack it first.")
    size = 0
    while not unpacker.eof and (chunk := unpacker.decompress(packed, _CHUNK)):
        size += len(chunk)
        if size > member.file_size:
            raise CyclescopeError(
                f"Unpacked, {quoted(member.filename)} is larger than the limit that the archive "
                f"declares for it, {member.file_size:,} bytes. The archive is damaged."
            )
        packed = getattr(unpacker, "unconsumed_tail", b"")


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


def _open_zipped(zipped: zipfile.ZipFile, name: str) -> IO[bytes] | None:
    """Only these two ways of packing let zipfile unpack no more than is asked for."""
    member = zipped.getinfo(name)
    is_bounded = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    return zipped.open(member) if is_bounded and not member.flag_bits & 1 else None


def _first_lines(opener: Callable[[str], IO[bytes] | None], name: str) -> str:
    """Empty for a binary member, and for a damaged one, which matters only if it is chosen."""
    with suppress(*_FAULTS), opener(name) or io.BytesIO() as stream:
        start = stream.read(_PEEKED_BYTES)
        start = start.rpartition(b"\n")[0] if len(start) == _PEEKED_BYTES else start
        return "" if b"\0" in start else start.decode(errors="replace")
    return ""


def _choose_member(
    document: Document, names: list[str], opener: Callable[[str], IO[bytes] | None]
) -> str:
    def base(name: str) -> str:
        return PurePosixPath(name).name.lower()

    files = [n for n in names if not _NOT_GRAPHS.search(base(n)) and "__MACOSX" not in n]
    if any(base(name).startswith("out.") for name in files):
        files = [name for name in files if not base(name).startswith(_BESIDE_KONECT)]
    if not document.chosen and document.options.select in set(names) - set(files):
        files = names
    if not files:
        raise CyclescopeError(f"The archive holds no graph, only {listed(names) or 'folders'}.")
    is_peeked = 1 < len(files) <= _MOST_PEEKED
    files, n_likely = ranked_members(
        {n: _first_lines(opener, n) if is_peeked else "" for n in files}
    )
    name = files[document.choose(files, "file", range(n_likely))]
    if others := [other for other in files if other != name]:
        document.findings.leave_out(
            f"Read {quoted(name)} from the archive, and not {listed(others)}."
        )
    else:
        document.note(f"Read {quoted(name)} from the archive.")
    return name


def _check_members(count: int) -> None:
    if count > limits.MOST_ARCHIVE_MEMBERS:
        raise CyclescopeError(
            f"The archive holds more than the limit of {limits.MOST_ARCHIVE_MEMBERS:,} files."
        )
