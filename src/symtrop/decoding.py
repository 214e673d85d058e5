"""Turn the bytes of a user's file into text. Every reader of text goes through ``decode``."""

from typing import NamedTuple

from symtrop.errors import InputError


class Decoded(NamedTuple):
    """Text whose lines end in ``\\n``, and a note when its encoding had to be guessed."""

    text: str
    note: str | None


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    try:
        text = data.decode(encoding or "utf-8-sig")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"cannot read the text: {error}") from None
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), None)
