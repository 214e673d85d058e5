"""When two labels name the same alternative, and which labels name none."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from symtrop.tables.cells import Cell, Kind
from symtrop.tables.sheets import Sheet

_SUMMARY = re.compile(
    r"(?:row|col|column|grand|local|normali[sz]ed|relative|criteria|weighted|geo|geometric|principal)*"
    r"(?:sums?|totals?|weights?|priority|priorities|mean|average|avg|eigenvector|eigenvalue|rank"
    r"|ranking|score|rating|product|nthroot|consistency(?:ratio|index)?|(?:λ|lambda)(?:max)?|σ"
    r"|cr|ci|ri|gm|summe|gesamt|gewichte?|somme|poids|suma|soma|somma|totale|pesos?|jumlah|bobot"
    r"|сумма|итого|всего|веса?|приоритеты?|合计|权重|合計|重み|합계|가중치)(?:vector|value)?"
)


@lru_cache(maxsize=4096)
def key(label: str) -> str:
    """What is left of a label when case, spacing and Unicode form are set aside."""
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def is_summary(cell: Cell) -> bool:
    """Does this label head sums or weights, as opposed to an alternative?"""
    letters = re.sub(r"\(.*|[\W_]", "", key(cell.text[:60]))
    return _SUMMARY.fullmatch(letters) is not None


def is_serial(cells: Sequence[Cell]) -> bool:
    """Do the cells count up from 0 or from 1?"""
    texts = [cell.text for cell in cells]
    return any(texts == [str(k + start) for k in range(len(texts))] for start in (0, 1))


def positions(sheet: Sheet, labels: Sequence[Cell]) -> dict[str, int]:
    """The position of each label by its key. A missing or repeated label is an error."""
    found: dict[str, int] = {}
    for index, cell in enumerate(labels):
        if cell.kind is Kind.BLANK:
            raise sheet.error(cell, "a label is missing; name every alternative or none")
        first = found.setdefault(key(cell.text), index)
        if first != index:
            raise sheet.error(
                cell,
                f"the label {cell.quoted} repeats {labels[first].quoted} at "
                f"{sheet.where(labels[first])}; give each alternative its own name",
            )
    return found
