"""Make the matrix of a table: read its entries, complete them, and say what is not reciprocal."""

import datetime
import re
from fractions import Fraction
from itertools import combinations, product

from symtrop import work
from symtrop.algebra.coercion import convert, from_number
from symtrop.algebra.expression import Expression
from symtrop.algebra.matrix import Matrix
from symtrop.errors import InputError, SymtropError
from symtrop.evaluation.session import scalar_value
from symtrop.exact.semifield import MAX_TIMES, Semifield
from symtrop.readers.formulas import read_formula
from symtrop.tables.cells import Cell, Kind, damage, is_epsilon, keyboard, turned_into_date
from symtrop.tables.numerals import Numeral, decimal_marks, read_numeral
from symtrop.tables.sheets import Form, Table, counted, listing
from symtrop.terms.field import Field

Index = tuple[int, int]
_ARITHMETIC = re.compile(r"^\d|[/^* ]|frac|sqrt|cdot|times")
_DAY_ZERO = datetime.date(1899, 12, 30)
_RECENT_DAYS = range(36_526, 73_051)  # The years 2000 to 2099, as spreadsheets count days.


def read_matrix(
    table: Table, semifield: Semifield, reciprocal: bool, as_typed: bool, is_epsilon_zero: bool
) -> tuple[Matrix, list[str]]:
    """The matrix of a table, and the notes on all that was not taken as it stands."""
    entries = _Entries(table, semifield, is_epsilon_zero)
    if not as_typed:
        entries.refuse_day_numbers()
        entries.restore_fractions(reciprocal)
    entries.complete(reciprocal)
    entries.review()
    span = range(len(table.cells))
    matrix = Matrix.of_rows([entries.values[i, j] for j in span] for i in span)
    return matrix, [*table.notes, *entries.notes]


def is_normalised(table: Table) -> bool:
    """Do the columns add up to about 1, as in the step of a worksheet that finds the weights?"""
    if any(cell.kind is not Kind.NUMBER for row in table.cells for cell in row):
        return False
    try:
        column_sums = (
            sum((read_numeral(keyboard(cell.text), {","}).value for cell in column), Fraction(0))
            for column in zip(*table.cells, strict=True)
        )
        return all(100 * abs(total - 1) <= len(table.cells) for total in column_sums)
    except SymtropError:
        return False


class _Entries:
    def __init__(self, table: Table, semifield: Semifield, is_epsilon_zero: bool) -> None:
        self.table, self.sheet, self.semifield = table, table.sheet, semifield
        self.size = len(table.cells)
        self.upper = list(combinations(range(self.size), 2))
        self.one = Expression.one(semifield)
        self.values: dict[Index, Expression] = {}
        self.numerals: dict[Index, Numeral] = {}
        self.notes: list[str] = []
        self.is_epsilon_zero = is_epsilon_zero
        self._read()

    def cell(self, index: Index) -> Cell:
        return self.table.cells[index[0]][index[1]]

    def _note(self, indices: list[Index], sentence: str, others: str = "other cell") -> None:
        """One note for all the cells of a kind: it tells of the first, and counts the rest."""
        rest = f" (likewise {counted(len(indices) - 1, others)})" if len(indices) > 1 else ""
        head, semicolon, advice = sentence.partition("; ")
        self.notes.append(self.sheet.note(self.cell(indices[0]), head + rest + semicolon + advice))

    def _is_zero_sign(self, cell: Cell) -> bool:
        return self.is_epsilon_zero and is_epsilon(cell.text)

    def _read(self) -> None:
        indices = product(range(self.size), range(self.size))
        cells = {i: self.cell(i) for i in indices if self.cell(i).kind is not Kind.BLANK}
        marks = decimal_marks({keyboard(c.text) for c in cells.values() if c.kind is Kind.NUMBER})
        if self.sheet.form is Form.WORKBOOK:
            marks.discard(".")  # Stored numbers say nothing of how the text cells were typed.
        known: dict[str, tuple[Expression, Numeral | None]] = {}
        for index, cell in cells.items():
            if cell.text not in known:
                work.checkpoint()
                try:
                    known[cell.text] = self._entry(cell, marks)
                except SymtropError as error:
                    error.place = self.sheet.place(cell)
                    raise
            self.values[index], numeral = known[cell.text]
            if numeral is not None:
                self.numerals[index] = numeral
        if grouped := [index for index, numeral in self.numerals.items() if numeral.is_grouped]:
            value = self.values[grouped[0]]
            self._note(grouped, f"{self.cell(grouped[0]).quoted} is read as {value}")
        if zeros := [index for index, cell in cells.items() if self._is_zero_sign(cell)]:
            zero = Expression.zero(self.semifield)
            self._note(zeros, f"ε is read as the zero, {zero}; write epsilon for a symbol")
        formulas = [
            index
            for index, cell in cells.items()
            if cell.kind is Kind.SYMBOL and not self._is_zero_sign(cell)
        ]
        letters = [index for index in formulas if len(self.cell(index).text) == 1]
        if letters and self.sheet.form is not Form.MATRIX:
            self._note(letters, f"{self.cell(letters[0]).quoted} is read as a symbol")
        compound = [i for i in formulas if _ARITHMETIC.search(keyboard(self.cell(i).text))]
        if compound and not self.semifield.is_times:
            text = self.cell(compound[0]).quoted
            self._note(compound, f"{text} is read in {self.semifield}, where a product is a sum")

    def _entry(self, cell: Cell, marks: set[str]) -> tuple[Expression, Numeral | None]:
        form, numeral = keyboard(cell.text), None
        if cause := damage(cell.text):
            raise InputError(cause)
        if cell.kind is Kind.WORD:
            raise InputError(
                f"{cell.quoted} is not a number or a symbol; write an entry such as 3, 1/3, 0.25, "
                "a_12 or theta"
            )
        if self._is_zero_sign(cell):
            return Expression.zero(self.semifield), None
        if cell.kind is Kind.SYMBOL:
            return scalar_value(read_formula(form, self.size), Field.named(self.semifield)), None
        if form[-1].isalpha():
            if form.startswith("-") and self.semifield.is_times:
                raise InputError(
                    f"{cell.quoted} is not a value of {self.semifield}; it is the zero of "
                    "max-plus, which --semifield max-plus chooses"
                )
            value = convert(form.replace(" ", "").lstrip("+"), self.semifield)
        else:
            numeral = read_numeral(form, marks)
            value = from_number(numeral.value, self.semifield)
        if value.is_top and numeral is None:
            raise InputError(f"{cell.quoted} is not a value of {self.semifield}; give a number")
        return value, numeral

    def refuse_day_numbers(self) -> None:
        """1/3 that became 3 January, and then lost its date format, shows as a count of days."""
        for (i, j), numeral in self.numerals.items():
            if numeral.value.denominator == 1 and int(numeral.value) in _RECENT_DAYS:
                date = _DAY_ZERO + datetime.timedelta(int(numeral.value))
                mirror = self.numerals.get((j, i), numeral).value
                if mirror in (Fraction(date.day, date.month), Fraction(date.month, date.day)):
                    cell = self.cell((i, j))
                    message = turned_into_date(cell.text) + "; --as-typed keeps the number"
                    raise self.sheet.error(cell, message)

    def restore_fractions(self, reciprocal: bool) -> None:
        """Put back the fractions that the decimals of a table stand for."""
        changed: dict[Index, Fraction] = {}
        if self.sheet.form is Form.WORKBOOK:
            for index, numeral in self.numerals.items():
                if (fraction := numeral.small_fraction()) is not None:
                    changed[index] = fraction
                    self.numerals[index] = Numeral(fraction)
        for index in self.numerals:
            if (fraction := self._rounded_reciprocal(index)) is not None:
                changed[index] = fraction
        for index, fraction in changed.items():
            self.values[index] = from_number(fraction, self.semifield)
        for index, numeral in self.numerals.items():
            if index in changed or self.semifield is not MAX_TIMES:
                continue
            if self._stands_alone(index, reciprocal) and (evident := numeral.evident_fraction()):
                changed[index] = evident
                self.values[index] = from_number(evident, self.semifield)
        if indices := sorted(changed):
            text, value = self.cell(indices[0]).text[:40], self.values[indices[0]]
            self._note(indices, f"the rounded {text} is read as {value}; --as-typed turns this off")

    def _stands_alone(self, index: Index, reciprocal: bool) -> bool:
        """Will the mirror of this entry be made from it?"""
        i, j = index
        if (j, i) not in self.values:
            return True
        return reciprocal and (self._is_nought((j, i)) or (i < j and not self._agree(index)))

    def _rounded_reciprocal(self, index: Index) -> Fraction | None:
        numeral, mirror = self.numerals.get(index), self.numerals.get(index[::-1])
        if self.semifield is not MAX_TIMES or numeral is None or mirror is None:
            return None
        (p, q), (r, s) = numeral.value.as_integer_ratio(), mirror.value.as_integer_ratio()
        if numeral.places < 2 or p >= q or r < s or (p, q) == (s, r):
            return None
        exact = Fraction(s, r)
        return exact if numeral.abbreviates(exact) else None

    def complete(self, reciprocal: bool) -> None:
        """Fill the empty cells from their mirrors. ``reciprocal`` does so for zeros, too."""
        diagonal = [(i, i) for i in range(self.size)]
        if reciprocal:
            self._clear_placeholders()
        lacking = [(i, j) for i, j in self.upper if (i, j) not in self.values]
        lacking += [(j, i) for i, j in self.upper if (j, i) not in self.values]
        for index in lacking:
            if index[::-1] not in self.values:
                raise self.sheet.error(
                    self.cell(index),
                    f"entries {_entry(index)} and {_entry(index[::-1])} are both empty; give one "
                    f"of them, or write {Expression.zero(self.semifield)} for no comparison",
                )
        if lacking and not (reciprocal or self.table.is_pair_list):
            self._require_triangle(lacking, diagonal)
        for index in lacking:
            self.values[index] = self.values[index[::-1]].conjugate()
        if lacking and not self.table.is_pair_list:
            self._note(
                lacking, f"entry {_entry(lacking[0])} is filled with the reciprocal of its mirror"
            )
        blank = [index for index in diagonal if index not in self.values]
        self.values |= dict.fromkeys(blank, self.one)
        if blank and not self.table.is_pair_list:
            self._note(blank, f"the diagonal entry is filled with {self.one}")
        if reciprocal and (unlike := [(j, i) for i, j in self.upper if not self._agree((i, j))]):
            self._raise_doubt()
            for index in unlike:
                self.values[index] = self.values[index[::-1]].conjugate()
            text, value = self.cell(unlike[0]).quoted, self.values[unlike[0]]
            self._note(unlike, f"--reciprocal replaces {text} with {value}")

    def _clear_placeholders(self) -> None:
        """Forget the zeros that only hold the place of a reciprocal, or of the diagonal."""
        void = {index for index, value in self.values.items() if value.is_zero or value.is_top}
        if all(self._is_nought(index) for index in self.upper):
            void.update(self.upper)
        kept = self.values.keys() - void
        for i, j in void:
            if i == j or (j, i) in kept:
                del self.values[i, j]

    def _is_nought(self, index: Index) -> bool:
        return index in self.numerals and not self.numerals[index].value

    def _require_triangle(self, lacking: list[Index], diagonal: list[Index]) -> None:
        """Cells may be empty only in a table that gives each comparison once."""
        if len(lacking) < len(self.upper):
            raise self.sheet.error(
                self.cell(lacking[0]),
                f"entry {_entry(lacking[0])} is empty; fill it in, or pass --reciprocal to take "
                f"the reciprocal of entry {_entry(lacking[0][::-1])}",
            )
        for index in diagonal:
            if self.values.get(index, self.one) != self.one:
                raise self.sheet.error(
                    self.cell(index),
                    f"one triangle is given, but the diagonal holds {self.cell(index).quoted}"
                    f"; write the diagonal of {self.one}s, or fill in every cell",
                )

    def _agree(self, index: Index) -> bool:
        value, mirror = self.values[index], self.values[index[::-1]]
        if value.is_zero or mirror.is_zero or value.is_top or mirror.is_top:
            return value.is_zero and mirror.is_zero
        if value.is_constant and mirror.is_constant:
            left, right = value.constant, mirror.constant
            return left is not None and right is not None and (left * right).is_one
        return value.symbols == mirror.symbols and value * mirror == self.one

    def _raise_doubt(self) -> None:
        if self.table.doubt is not None:
            raise self.table.doubt

    def review(self) -> None:
        """Say where the matrix is not one of reciprocal comparisons."""
        for index, value in self.values.items():
            if value.is_top:
                message = f"0 is not a value of {self.semifield}; give a positive number or inf"
                raise self.sheet.error(self.cell(index), message)
        diagonal = [(i, i) for i in range(self.size)]
        odd = [i for i in diagonal if self.values[i].is_constant and self.values[i] != self.one]
        unlike = [
            (i, j)
            for i, j in self.upper
            if not self._agree((i, j)) and self.values[i, j].symbols == self.values[j, i].symbols
        ]
        lower = [(j, i) for i, j in self.upper]
        zeros = next((part for part in (lower, self.upper) if all(map(self._is_nought, part))), [])
        rounded = (self._rounded_reciprocal(i) or self._rounded_reciprocal(i[::-1]) for i in unlike)
        is_unfilled = bool(zeros) and all(map(self._is_nought, odd))
        if not is_unfilled and (odd or not all(rounded)):
            self._raise_doubt()
        if odd:
            text = self.cell(odd[0]).quoted
            self._note(odd, f"the diagonal holds {text} and not {self.one}; it is read as typed")
        if unlike and zeros:
            side = "lower" if zeros is lower else "upper"
            meaning = "the tropical zero" if self.semifield is MAX_TIMES else "the number 0"
            self._note(
                zeros[:1],
                f"the {side} triangle is all 0 and is read as typed, as {meaning}; "
                f"--reciprocal fills the {side} triangle with reciprocals",
            )
        elif unlike:
            first, second = unlike[0], unlike[0][::-1]
            texts = listing([self.cell(first).text[:40], self.cell(second).text[:40]])
            self._note(
                unlike,
                f"entries {_entry(first)} and {_entry(second)} are not reciprocal: {texts}; "
                "they are read as typed",
                "other pair",
            )


def _entry(index: Index) -> str:
    return f"({index[0] + 1}, {index[1] + 1})"
