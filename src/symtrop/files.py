"""Read input within the size limit, and write output so that a failure loses nothing."""

import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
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
                if sys.stdin is None or sys.stdin.closed:
                    raise InputError("cannot read the input: standard input is closed")
                data = sys.stdin.buffer.read(limit + 1)
            else:
                with open(path, "rb") as stream:
                    data = stream.read(limit + 1)
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror}") from None
        limits.require(len(data), limit, "the size of the file in bytes")
    return data


def real_path(path: PathLike) -> Path:
    """``path`` with its links followed. Unlike ``Path.resolve``, this survives a loop of links."""
    return Path(os.path.realpath(path))


def require_folder(path: PathLike) -> None:
    """Refuse, before the work is done, a file that ``write`` would have no folder for."""
    with _writing(path):
        if not real_path(path).parent.is_dir():
            raise InputError("cannot write the file: its folder does not exist", os.fspath(path))


def write(path: PathLike, content: str | bytes) -> None:
    """Replace the file in one step, so it holds either the old content or all of the new."""
    write_together([(path, content)])


def write_together(
    contents: Sequence[tuple[PathLike, str | bytes]], folder: PathLike | None = None
) -> None:
    """Write every file, or leave them all as they were. ``folder`` is made if it is missing.

    Each content is first written in full beside its file, and only then are the files replaced.
    Every step records how to undo it. Devices and pipes come last, since they cannot be undone.
    """
    spares = []
    with ExitStack() as undo:
        if folder is not None:
            _make_folder(folder, undo)
        staged: dict[Path, tuple[PathLike, Path]] = {}
        devices = []
        for path, content in contents:
            data = content.encode() if isinstance(content, str) else content
            with _writing(path):
                if _is_device(path):
                    devices.append((path, data))
                    continue
                target = real_path(path)
                if target in staged:
                    raise InputError("two results would go to this one file", os.fspath(path))
                staged[target] = path, _stage(target, data, undo)
        for target, (path, scratch) in staged.items():
            with _writing(path):
                if not target.exists():
                    undo.callback(_remove, target)
                elif len(contents) > 1:
                    spares.append(_keep_spare(target))
                    undo.callback(_restore, spares[-1], target)
                scratch.replace(target)
        for path, data in devices:
            with _writing(path):
                Path(path).write_bytes(data)
        undo.pop_all()
    for spare in spares:
        _remove(spare)


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", os.fspath(path)) from None


def _is_device(path: PathLike) -> bool:
    """Is it something that can be written to but not replaced, such as a terminal or a pipe?"""
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        return False
    if stat.S_ISDIR(mode):
        raise InputError("cannot write the file: a folder has its name", os.fspath(path))
    return not stat.S_ISREG(mode)


def _make_folder(path: PathLike, undo: ExitStack) -> None:
    try:
        for folder in reversed([Path(path), *Path(path).parents]):
            if not folder.is_dir():
                folder.mkdir(exist_ok=True)
                undo.callback(_remove, folder)
    except OSError as error:
        cause = "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot make the folder: {cause}", os.fspath(path)) from None


def _stage(target: Path, data: bytes, undo: ExitStack) -> Path:
    """A new file beside ``target`` that holds ``data`` and has the same permissions."""
    scratch = _scratch_name(target)
    undo.callback(_remove, scratch)
    scratch.write_bytes(data)
    if target.exists():
        shutil.copymode(target, scratch)
    return scratch


def _keep_spare(target: Path) -> Path:
    """A second name for the content of ``target``, which outlasts its replacement."""
    spare = _scratch_name(target)
    with ExitStack() as undo:
        undo.callback(_remove, spare)
        try:
            os.link(target, spare)
        except OSError:  # Not every file system has hard links.
            shutil.copy2(target, spare)
        undo.pop_all()
    return spare


def _restore(spare: Path, target: Path) -> None:
    try:
        if not spare.samefile(target):
            spare.replace(target)
    except OSError as error:
        message = f"cannot restore the file: {error.strerror}. Its earlier content is in {spare}"
        raise InputError(message, os.fspath(target)) from None
    _remove(spare)


def _scratch_name(target: Path) -> Path:
    return target.with_name(f".{secrets.token_hex(8)}.part")


def _remove(path: Path) -> None:
    """Remove a file or an empty folder if possible, and never hide the error that led here."""
    with suppress(OSError):
        if path.is_dir():
            path.rmdir()
        else:
            path.unlink()
