"""Read input within the size limit, and write output so that a failure loses nothing."""

import os
import secrets
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from symtrop import limits
from symtrop.errors import InputError, located

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Held:
    """A file that has been read. It serves as a path, so a pipe can be looked at twice."""

    name: str
    data: bytes

    def __fspath__(self) -> str:
        return self.name


def hold(path: PathLike) -> Held:
    return Held(display_name(path), read_bytes(path))


def display_name(path: PathLike) -> str:
    """What messages call the file; ``-`` is standard input."""
    return "<stdin>" if path == "-" else os.fspath(path)


def read_bytes(path: PathLike, limit: int = limits.FILE_BYTES) -> bytes:
    if isinstance(path, Held):
        return path.data
    with located(display_name(path)):
        try:
            if path == "-":
                data = sys.stdin.buffer.read(limit + 1)
            else:
                with open(path, "rb") as stream:
                    data = stream.read(limit + 1)
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror}") from None
        limits.require(len(data), limit, "the size of the file in bytes")
    return data


def require_folder(path: PathLike) -> None:
    """Refuse, before the work is done, a file that ``write`` would have no folder for."""
    if not Path(path).resolve().parent.is_dir():
        raise InputError("cannot write the file: its folder does not exist", os.fspath(path))


def write(path: PathLike, content: str | bytes) -> None:
    """Replace the file in one step, so it holds either the old content or all of the new."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # A device or a pipe cannot be replaced.
            target.write_bytes(data)
            return
        target = target.resolve()
        scratch = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            scratch.write_bytes(data)
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", os.fspath(path)) from None
