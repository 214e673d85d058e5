import io

import openpyxl
import pytest

from symtrop.tables import read_tables


@pytest.fixture
def read(tmp_path):
    """Read tables from contents, which are saved as a.csv and b.csv whatever their format."""

    def read(*contents, **options):
        paths = [tmp_path / f"{name}.csv" for name in "ab"[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_tables(paths, **options)

    return read


@pytest.fixture
def book():
    """The bytes of a workbook with the given rows on each sheet, after ``edit`` has seen it."""

    def book(edit=None, **sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(workbook)
        stream = io.BytesIO()
        workbook.save(stream)
        return stream.getvalue()

    return book
