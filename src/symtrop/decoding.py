"""Turn the bytes of a user's file into text. Every reader of text goes through ``decode``."""

import codecs
import io
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from symtrop.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
XLSX, ODS, XLS = "an .xlsx workbook", "an .ods workbook", "an .xls workbook"
DAMAGED_ZIP = "a damaged workbook or zip archive"
# Binary formats by their first bytes, archives by the name of a part, and old Office files by the
# name of a stream.
_SIGNATURES = {
    rb"\s{0,9}%PDF-": "a PDF",
    rb"%!PS": "a PostScript file",
    rb"\{\\rtf": "a rich text document",
    rb"\x89PNG\r|\xff\xd8\xff|GIF8[79]a|II\*\0..\0\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP": "an image",
    rb"\0\0\0.ftyp(?:hei|mif|avi)": "an image",
    rb"\x1f\x8b": "a gzip archive, or R data",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar[ \0]{1,2}[\0\d]": (
        "a compressed file or an archive"
    ),
    rb"PAR1\x15": "a Parquet file",
    rb"ARROW1\0|FEA1\0": "an Arrow or Feather file",
    rb"MATLAB \d\.\d MAT-file|Octave-1-[LB]": "a MATLAB or Octave .mat file",
    rb"\x89HDF\r": "an HDF5 file",
    rb"\x93NUMPY": "a NumPy .npy file",
    rb"\x80[\x02-\x05][\x95\]}(c]": "a Python pickle",
    rb"RD[XA][23]\n|X\n\0\0\0": "R data",
    rb"\$FL[23]@": "an SPSS file",
    rb"<stata_dta>": "a Stata file",
    rb"SQLite format 3": "an SQLite database",
}
_PARTS = {
    r"xl/workbook\d*\.xml": XLSX,
    r"xl/workbook\d*\.bin": "an .xlsb workbook",
    r"word/.*": "a Word document",
    r"ppt/.*": "a PowerPoint presentation",
    r"(?:.*/)?Index(?:/.*\.iwa|\.zip)": "an Apple Numbers, Pages or Keynote document",
    r"encrypted-package": "an OpenDocument file locked by a password",
    r"[^/]*\.npy": "a NumPy .npz file",
}
_STREAMS = {
    "EncryptedPackage": "an Office file locked by a password",
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "Workbook": XLS,
    "Book": XLS,
}
_SAMPLE = 20_000
_LINE_END = re.compile("\r\r\n|\r\n|[\r\x85\u2028\u2029]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x1f\ud800-\udfff]")
_STRAY = re.compile("[\udc80-\udcff]")
_WORD_OR_SIGN = re.compile(r"[^\W\d_¼-¾²³¹]+|[^\x00-\x7f]")
_SIGNS = "‘’“”„«»–—…•·°€£§№×÷±²³¼½¾≤≥\xa0"
_INNER_SIGNS = "’–—·×≤≥\xa0"


class Decoded(NamedTuple):
    """Text whose lines end in ``\\n``, and a note when its encoding had to be guessed."""

    text: str
    note: str | None


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    r"""The text of a file. A byte-order mark decides first, then ``encoding``, then the bytes.

    >>> decode("1;3\r\n".encode("utf-16"))
    Decoded(text='1;3\n', note=None)
    >>> decode("Côte".encode("mac-roman")).text
    'Côte'
    """
    if kind := binary_format(data):
        raise InputError(f"this is {kind}, not plain text")
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        encoding = None
    if known := marked or encoding or _wide(data):
        return Decoded(_tidy(_strictly(data, known)), None)
    try:
        return Decoded(_tidy(data.decode()), None)
    except UnicodeDecodeError:
        text, reading = _guess(data)
    text = _tidy(text)
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    example = f", which gives {word[0]!r}" if word else ""
    return Decoded(
        text,
        f"The file is not valid UTF-8 and is read as {reading}{example}; "
        "if that is wrong, save it as UTF-8 or name its code page with --encoding.",
    )


def binary_format(data: bytes) -> str | None:
    """What a message calls the format of a file that is known not to be text.

    >>> binary_format(b"%PDF-1.7"), binary_format(b"1,2")
    ('a PDF', None)
    """
    if data.startswith(b"PK\x03\x04"):
        return _archive_format(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        streams = (
            kind for name, kind in _STREAMS.items() if f"{name}\0".encode("utf-16-le") in data
        )
        return next(streams, "a damaged or unknown Office file")
    kinds = (kind for start, kind in _SIGNATURES.items() if re.match(start, data, re.DOTALL))
    return next(kinds, None)


def _archive_format(data: bytes) -> str:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            media_type = archive.open("mimetype").read(100) if "mimetype" in names else b""
    except Exception:  # zipfile raises errors of many classes on broken bytes.
        return DAMAGED_ZIP
    for part, kind in _PARTS.items():
        if any(re.fullmatch(part, name) for name in names):
            return kind
    if "content.xml" in names:
        return ODS if b"spreadsheet" in media_type else "an OpenDocument text or presentation"
    return "a zip archive"


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            f"the file is not valid {encoding}: byte {error.start + 1:,} cannot be read"
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"unknown encoding {encoding!r}; some known ones are utf-8, cp1252 and cp1251"
        ) from None


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, told by where the zero bytes of ASCII characters fall."""
    head = data[:_SAMPLE].rstrip(b"\0")
    zeros = [head[start::4].count(0) * 4 / max(len(head), 4) for start in range(4)]
    for name, high, low in (
        ("utf-32-le", (2, 3), 0),
        ("utf-32-be", (0, 1), 3),
        ("utf-16-le", (1, 3), 0),
        ("utf-16-be", (0, 2), 1),
    ):
        least = 0.6 if "32" in name else 0.2
        if min(zeros[k] for k in high) > least and zeros[low] < 0.1:
            return name
    return None


def _tidy(text: str) -> str:
    """One kind of line end, composed accents, and none of the padding that exports leave."""
    text = _COLOUR.sub("", text.replace("\ufeff", "").rstrip("\0\x1a"))
    text = _LINE_END.sub("\n", text)
    if found := _CONTROL.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"this is not plain text: line {line} holds the control character U+{ord(found[0]):04X}"
        )
    if text.count("\0") > 2 + len(text) // 4:
        raise InputError("this is not plain text: it is full of zero bytes")
    return unicodedata.normalize("NFC", re.sub("[\0\v\f]", " ", text))


def _is_cased(word: str) -> bool:
    return word.isupper() or word[1:] == word[1:].lower()


def _latin(accented: str) -> Callable[[str], bool]:
    def is_word(word: str) -> bool:
        marked = [letter for letter in word.lower() if not letter.isascii()]
        is_sparse = 4 * len(marked) <= 3 * len(word) or word in "àèéåµ"
        return is_sparse and _is_cased(word) and all(letter in accented for letter in marked)

    return is_word


def _alphabet(letters: str) -> Callable[[str], bool]:
    pattern = re.compile(f"[{letters}]+")
    return lambda word: _is_cased(word) and pattern.fullmatch(word.lower()) is not None


def _common(encoding: str, first: int, last: int) -> Callable[[str], bool]:
    """Words from the block of an East Asian standard that holds its everyday characters."""

    def is_common(letter: str) -> bool:
        code = letter.encode(encoding, "replace")
        return len(code) == 2 and (first <= code[0] <= last or code[0] in (0xA1, 0xA4, 0xA5))

    return lambda word: all(is_common(letter) for letter in word if not letter.isascii())


_WESTERN = _latin("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœµºª")
_CYRILLIC = _alphabet("а-яёіїєґў")
# What a word looks like in each code page. The earlier page wins a tie.
_CODE_PAGES = {
    "cp1252": _WESTERN,
    "cp1251": _CYRILLIC,
    "mac-roman": _WESTERN,
    "cp1250": _latin("áăâäąćčçďéęěíîĺľłńňóôöőŕřśšşťţúůüűýźżž"),
    "cp949": _common("euc-kr", 0xB0, 0xC8),
    "gbk": _common("gb2312", 0xB0, 0xD7),
    "cp932": _common("euc-jp", 0xB0, 0xCF),
    "cp866": _CYRILLIC,
    "koi8-r": _CYRILLIC,
}


# Korean and Chinese share many codes, so both fit. Frequent characters speak for Chinese.
_FREQUENT_HANZI = re.compile(
    "[的不了人大个国和到地出而对发成里家方多经法都能来年得过可进理比较价格本安环境便利案"
    "东南北京海广甲乙丙丁产品目标评判断矩分级量技交风服管力率工公路高低二号点区城车费部度]"
)


def _guess(data: bytes) -> tuple[str, str]:
    """The likeliest text of bytes that are not UTF-8, and the name of that reading."""
    mixed = data.decode(errors="surrogateescape")
    strays = len(mixed) - len(data.decode(errors="ignore"))
    sound = len(mixed) - len(mixed.encode("ascii", "ignore")) - strays
    if data.startswith(codecs.BOM_UTF8) or (
        sound >= strays and not re.search(f"{_STRAY.pattern}{{2}}", mixed)
    ):
        table = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return mixed.translate(table), "UTF-8 with stray cp1252 bytes"
    fits = {}
    for name, is_word in _CODE_PAGES.items():
        try:
            fits[name] = _fit(data.decode(name), is_word)
        except UnicodeDecodeError:
            continue
    hanzi = re.sub("[^一-龥]", "", data[:_SAMPLE].decode("gbk", "ignore"))
    if fits.get("gbk") == 1 and 2 * len(_FREQUENT_HANZI.findall(hanzi)) >= len(hanzi) > 1:
        fits["cp949"] = 0
    best = max(fits, key=fits.__getitem__)
    return data.decode(best), best


def _fit(text: str, is_word: Callable[[str], bool]) -> float:
    """The share of the characters outside ASCII that stand in likely words or are common signs."""
    first = re.search(r"[^\x00-\x7f]", text)
    sample = text[max(0, first.start() - 50) :][:_SAMPLE] if first else ""
    likely = total = 0
    for match in _WORD_OR_SIGN.finditer(sample):
        weight = sum(not letter.isascii() for letter in match[0])
        around = sample[match.start() - 1 : match.start()] + sample[match.end() : match.end() + 1]
        signs = _INNER_SIGNS if len(around) == 2 and around.isalpha() else _SIGNS
        total += weight
        likely += weight * (is_word(match[0]) if match[0].isalpha() else match[0] in signs)
    return likely / max(total, 1)
