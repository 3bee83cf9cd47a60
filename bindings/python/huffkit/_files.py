"""`huffkit.open`, and the file objects that it returns."""

from __future__ import annotations

import builtins
import contextlib
import io
import os
import shutil
import threading
import warnings
from typing import IO, TYPE_CHECKING, Any, BinaryIO, Literal, TextIO, cast, overload

from . import _native

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, StrOrBytesPath, WriteableBuffer

    File = StrOrBytesPath | IO[bytes] | io.IOBase

BLOCK_BYTES = 128 << 10


@overload
def open(
    file: File, mode: Literal["r", "rb", "w", "wb", "a", "ab", "x", "xb"] = "rb", *, width: int | None = None
) -> BinaryIO: ...
@overload
def open(
    file: File,
    mode: Literal["rt", "wt", "at", "xt"],
    *,
    width: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> TextIO: ...
def open(
    file: File,
    mode: str = "rb",
    *,
    width: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> IO[Any]:
    """Open a .huf file as `gzip.open` does. `file` is a path, or a binary file object, which is left open.

    A file that is written is complete only once it is closed, or its `with` block ends with no exception.
    """
    action, form = mode[:1], mode[1:]
    if action not in ("r", "w", "a", "x") or form not in ("", "b", "t"):
        raise ValueError(f"invalid mode: {mode!r}")
    if form != "t" and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline go with a text mode")
    # A wrong argument is refused before any file is emptied.
    _native.Writer(None, width)
    if form == "t":
        encoding = io.text_encoding(encoding)
        io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)

    owned = contextlib.ExitStack()
    if isinstance(file, str | bytes | os.PathLike):
        file = owned.enter_context(builtins.open(file, action + "b"))
    elif not hasattr(file, "read" if action == "r" else "write"):
        raise TypeError("file must be a path or a binary file object")
    binary = cast(BinaryIO, Reader(file, owned) if action == "r" else Writer(file, width, owned))
    if form != "t":
        return binary
    return (io.TextIOWrapper if action == "r" else TextWriter)(binary, encoding, errors, newline)


class RawReader(io.RawIOBase):
    def __init__(self, file: object) -> None:
        self._file, self._reader = file, _native.Reader(file)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        return self._reader.readinto(buffer)

    def readall(self) -> bytes:
        output = io.BytesIO()
        shutil.copyfileobj(self, output, BLOCK_BYTES)
        return output.getvalue()

    def seekable(self) -> bool:
        return bool(getattr(self._file, "seekable", lambda: hasattr(self._file, "seek"))())

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._reader.seek(offset, whence)


class Reader(io.BufferedIOBase):
    """It is no `io.BufferedReader` itself, since NumPy would then go round it to a file descriptor."""

    mode = "rb"

    def __init__(self, file: object, owned: contextlib.ExitStack) -> None:
        self._buffered, self._owned = owned.enter_context(io.BufferedReader(RawReader(file))), owned

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1) -> bytes:
        return self._buffered.read(size)

    def read1(self, size: int = -1) -> bytes:
        return self._buffered.read1(size)

    def readinto(self, buffer: WriteableBuffer) -> int:
        return self._buffered.readinto(buffer)

    def readline(self, size: int | None = -1) -> bytes:
        return self._buffered.readline(size)

    def peek(self, size: int = 0) -> bytes:
        return self._buffered.peek(size)

    def seekable(self) -> bool:
        return self._buffered.seekable()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._buffered.seek(offset, whence)

    def tell(self) -> int:
        return self._buffered.tell()

    def close(self) -> None:
        with self._owned:
            super().close()


class EndsOnlyOnPurpose:
    """A writer that gives its file no end record if an exception, or the garbage collector, ends it."""

    def _abandon(self) -> None:
        raise NotImplementedError

    def __exit__(self: Any, kind: object, error: object, traceback: object) -> None:
        if kind is None:
            self.close()
        else:
            self._abandon()

    def __del__(self: Any) -> None:
        # There is no telling whether an exception is what dropped it.
        if not self.closed:
            self._abandon()
            warnings.warn("a .huf file was never closed, so it is incomplete", RuntimeWarning, stacklevel=2)


class Writer(EndsOnlyOnPurpose, io.BufferedIOBase):
    mode = "wb"

    def __init__(self, file: object, width: int | None, owned: contextlib.ExitStack) -> None:
        self._writer: _native.Writer | None = _native.Writer(file, width)
        self._owned, self._position, self._lock = owned, 0, threading.RLock()

    def _open_writer(self) -> _native.Writer:
        if self._writer is None:
            raise ValueError("I/O operation on closed file")
        return self._writer

    @property
    def closed(self) -> bool:
        return self._writer is None

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer) -> int:
        with self._lock:
            count = self._open_writer().write(data)
            self._position += count
            return count

    def tell(self) -> int:
        self._open_writer()
        return self._position

    def flush(self) -> None:
        with self._lock:
            self._open_writer().flush()

    def close(self) -> None:
        with self._lock, self._owned:
            writer, self._writer = self._writer, None
            if writer is not None:
                writer.finish()

    def _abandon(self) -> None:
        # The exception that brought us here matters more than any from the file.
        with self._lock, contextlib.suppress(OSError, ValueError), self._owned:
            writer, self._writer = self._writer, None
            if writer is not None:
                writer.flush()


class TextWriter(EndsOnlyOnPurpose, io.TextIOWrapper):
    def _abandon(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            self.flush()
        cast(Writer, self.buffer)._abandon()

    def close(self) -> None:
        # The base class would close the buffer even after its own last write had failed.
        if not self.closed:
            with cast(Writer, self.buffer):
                self.flush()
