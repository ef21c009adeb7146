"""MATLAB's files up to v7, shapes first.

SciPy's reader loads a whole struct to show one field, and a damaged file can crash it.
"""

import io
import struct
import zlib
from functools import cache, partial
from math import prod
from typing import IO, Any

import numpy as np

from .._linalg import Array
from .._optional import scipy
from .variables import EMPTY, OBJECT, TEXT, Cells, Node, Numbers

_TYPES = dict(zip((1, 2, 3, 4, 5, 6, 7, 9, 12, 13), "bBhHiIfdqQ", strict=True))
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _OLD_OBJECT, _CHAR, _NUMERIC, _OPAQUE = 1, 2, 3, 4, range(6, 16), 17
_LOGICAL, _COMPLEX = 0x200, 0x800
_BLOCK = 2**20


def v4_header(head: bytes) -> tuple[int, ...]:
    """The five numbers that begin a v4 variable, if these bytes are such: v4 has no signature."""
    for order, machine in (("<", 0), (">", 10)):
        kind, _, _, imaginary, letters = header = struct.unpack_from(f"{order}5I", head.ljust(20))
        if kind // 100 == machine and kind % 100 < 53 and imaginary < 2 and 1 < letters < 4096:
            return header
    return ()


def read_v4(file: IO[bytes]) -> dict[str, Node]:
    """The variables of a v4 file. SciPy reads their values, in plain Python for this version."""
    loadmat = scipy("io", "a MATLAB v4 file").loadmat

    def read(name: str) -> Array:
        return np.asarray(loadmat(file, variable_names=[name])[name])

    variables: dict[str, Node] = {}
    while head := file.read(20):
        kind, rows, columns, imaginary, letters = v4_header(head)
        name, size = _text(file.read(letters)), (8, 4, 4, 2, 2, 1)[kind // 10 % 10]
        array = Numbers((rows, columns), np.dtype("dD"[imaginary]), partial(read, name))
        variables[name] = (array, TEXT, OBJECT)[kind % 10]
        _skip(file, rows * columns * size * (1 + imaginary))
    return variables


def read_v5(file: IO[bytes]) -> dict[str, Node]:
    """The variables of a v5, v6 or v7 file. A cell or struct is walked when it is first used."""
    order = {b"IM": "<", b"MI": ">"}[_take(file, 128)[126:]]
    variables: dict[str, Node] = {}
    while head := file.read(8):
        kind, size = struct.unpack(f"{order}2I", head)
        start = file.tell()
        _skip(file, size)
        stream = io.BufferedReader(_Inflated(file, start, size)) if kind == _COMPRESSED else file
        stream.seek(0 if kind == _COMPRESSED else start - 8)
        matrix = _Matrix(stream, order, whole=kind == _COMPRESSED)
        variables[matrix.name] = cache(matrix.contents)
        file.seek(start + size)
    variables.pop("", None)  # MATLAB's own storage for objects
    return variables


class _Matrix:
    """One array of a v5 file. If it is the `whole` of a zlib stream, it has a checksum."""

    def __init__(self, stream: IO[bytes], order: str, whole: bool = False) -> None:
        self.stream, self.order, self.whole, self.name, self.flags = stream, order, whole, "", 0
        kind, size = struct.unpack(f"{order}2I", stream.read(8))
        if kind != _MATRIX:
            raise ValueError("an array is not where it should be")
        self.at = stream.tell()
        self.end = self.at + size
        if size:
            self.flags = self._integers()[0]
            self.shape = () if self.flags & 255 == _OPAQUE else self._integers()
            self.name = _text(self._bytes())

    def contents(self) -> Node:
        kind = self.flags & 255
        if kind in _NUMERIC:  # Octave gives a sparse logical matrix the class of a full one.
            return TEXT if self.flags & _LOGICAL else self._array()
        if kind == _CHAR and self.at < self.end:
            self._element()
            self.end = self.at  # Octave overstates the size of some text, and of what holds it.
        if kind not in (_CELL, _STRUCT, _OLD_OBJECT):
            return TEXT if kind == _CHAR else OBJECT if kind else EMPTY
        if kind == _CELL:
            cells = Cells(self.shape, [self._child() for _ in range(prod(self.shape))])
        else:
            if kind == _OLD_OBJECT:
                self._bytes()  # the name of its class
            (width,), names = self._integers(), self._bytes()
            fields = [_text(names[i : i + width]) for i in range(0, len(names), width or 1)]
            count = prod(self.shape) if fields else 0
            cells = Cells(
                self.shape, [{f: self._child() for f in fields} for _ in range(count)], "(%s)"
            )
        self.end = self.at
        self._finish()
        if kind != _CELL and len(cells.items) == 1:
            return cells.items[0]
        return cells

    def _child(self) -> Node:
        self.stream.seek(self.at)
        child = _Matrix(self.stream, self.order)
        node = child.contents()
        self.at = child.end
        return node

    def _array(self) -> Numbers:
        kind, size, start = self._element()
        if kind not in _TYPES or size != prod(self.shape) * np.dtype(_TYPES[kind]).itemsize:
            raise ValueError("an array's values do not match its shape")
        second, imaginary = self.at, self.flags & _COMPLEX
        if not imaginary and self.end - second >= 8:
            raise ValueError("a real array has an imaginary part")
        dtype = np.dtype(complex if imaginary else _TYPES[kind])

        def read() -> Array:
            values = np.empty(prod(self.shape), dtype)
            _fill(values.real, self.stream, start, self.order + _TYPES[kind])
            if imaginary:
                self.at = second
                its_kind, its_size, its_start = self._element()
                if its_size != values.size * np.dtype(_TYPES.get(its_kind, "V99")).itemsize:
                    raise ValueError("an array's two parts differ in size")
                _fill(values.imag, self.stream, its_start, self.order + _TYPES[its_kind])
            self._finish()
            return values.reshape(self.shape, order="F")

        return Numbers(self.shape, dtype, read)

    def _element(self) -> tuple[int, int, int]:
        """The type, size and position of the next element's data."""
        self.stream.seek(self.at)
        kind, size = struct.unpack(f"{self.order}2I", self.stream.read(8))
        start = self.at + 8
        if kind >> 16:  # Up to four bytes of data share the tag's eight.
            kind, size, start = kind & 0xFFFF, kind >> 16, start - 4
        if start + size > self.end:
            raise ValueError("an element runs past the end of its array")
        self.at += -(-(start + size - self.at) // 8) * 8
        return kind, size, start

    def _bytes(self) -> bytes:
        _, size, start = self._element()
        self.stream.seek(start)
        return _take(self.stream, size)

    def _integers(self) -> tuple[int, ...]:
        data = self._bytes()
        return struct.unpack(f"{self.order}{len(data) // 4}I", data)

    def _finish(self) -> None:
        """Read on to the end, where zlib compares its checksum."""
        if self.whole and self.stream.seek(self.end + 1) > self.end:
            raise ValueError("compressed data run on past their array")


class _Inflated(io.RawIOBase):
    """A zlib stream within a file, of which only a block is in memory at a time."""

    def __init__(self, file: IO[bytes], start: int, size: int) -> None:
        self.file, self.start, self.end = file, start, start + size
        self.zlib, self.source, self.position = zlib.decompressobj(), start, 0

    def readable(self) -> bool:
        return True

    seekable = readable

    def seek(self, target: int, whence: int = 0) -> int:
        target += self.position if whence else 0
        if target < self.position:
            self.zlib, self.source, self.position = zlib.decompressobj(), self.start, 0
        while self.position < target and self.read(min(target - self.position, _BLOCK)):
            pass
        return self.position

    def readinto(self, buffer: Any) -> int:
        data, packed = b"", b"?"
        while packed and not (data or self.zlib.eof):
            if not (packed := self.zlib.unconsumed_tail):
                self.file.seek(self.source)
                packed = self.file.read(min(2**16, self.end - self.source))
                self.source += len(packed)
            data = self.zlib.decompress(packed, len(buffer))
        buffer[: len(data)] = data
        self.position += len(data)
        return len(data)


def _fill(values: Array, stream: IO[bytes], start: int, dtype: str) -> None:
    stream.seek(start)
    for block in np.split(values, range(_BLOCK, len(values), _BLOCK)):
        block[:] = np.frombuffer(_take(stream, block.size * np.dtype(dtype).itemsize), dtype)


def _skip(file: IO[bytes], size: int) -> None:
    file.seek(size - 1, io.SEEK_CUR)
    _take(file, 1)


def _take(stream: IO[bytes], size: int) -> bytes:
    if len(data := stream.read(size)) < size:
        raise EOFError("it ends too soon")
    return data


def _text(data: bytes) -> str:
    return data.partition(b"\0")[0].decode("latin-1")
