"""Literals of other languages, JSON, and the formats that are named and not read."""

import io
import pickle
import re

import numpy
import pytest
from archives import archive

from symtrop import InputError, Matrix

M = Matrix([[1, 2, 6], ["1/2", 1, 2], ["1/6", "1/2", 1]])
ROWS = "[[1, 2, 6], [0.5, 1, 2], [0.1667, 0.5, 1]]"
PQR = ("P", "Q", "R")


@pytest.mark.parametrize(
    "text",
    [
        "% ratings\nA = [1 2 6\n1/2 1 2\n1/6 1/2 1];\n",
        "clear; clc\nformat long g\nA = [1 2 6; % P [first]\n1/2 1 2;%info\n1/6 1/2 1;\n];\neig(A)",
        "%{\nA = [1 9; 9 1]\n%}\nA = [1, 2, ...\n 6; 1 / 2, 1, 2; 1./6, .5, 1.]",
        "n = 3; A = [1 2 6; 1/2 1 2; 1/6 1/2 1]; [v, d] = eig(A); w = v(:, 1)';",
        "// Scilab\nA = [1 2 ..\n6 // P\n1/2 1 2\n1/6 1/2 1]\ndisp(A)",
        "using LinearAlgebra\nconst A = Rational{Int}[1 2 6; 1//2 1 2; 1//6 1//2 1] # exact",
        f"import numpy as np\nA = np.array(\n    {ROWS},\n    dtype=float,\n)\nprint(A)",
        f"array({ROWS}, dtype=float32)",
        "[[1.  2.  6. ]\n [0.5 1.  2. ]\n [0.1667 0.5\n  1. ]]",
        '[\n [\n  1,\n  2,\n  6\n ],\n [0.5, 1, 2],\n ["1/6", 0.5, 1]\n]',
        "A = [[1, 2, 6], [Fraction(1, 2), 1, 2], [Fraction(1, 6), Fraction(1,2), 1]]",
        "A = {{1, 2, 6}, {1/2, 1, 2}, {1/6, 1/2, 1}};",
        "[  1   2   6]\n[1/2   1   2]\n[1/6 1/2   1]",
        "table:\n  - [1, 2, 6]\n  - [1/2, 1, 2]\n  - [1/6, 1/2, 1]",
        "[1, 2, 6], [1/2, 1, 2], [1/6, 1/2, 1]",
        f'```json\n// exported\n{{"table": {ROWS}}}\n```',
        '"R&D","A\\\\B","IT"\n"1","2","6"\n"1/2","1","2"\n"1/6","1/2","1"',
        "```matlab\nA = [1 2 6; 1/2 1 2; 1/6 1/2 1]\n```",
        "scale = [1, 9]\n1,2,6\n1/2,1,2\n1/6,1/2,1",
        f'{{\n "table": {ROWS}\n}}',
        f'{{"model": {{"matrices": [{ROWS}]}}, "version": 2}}',
        '{"A": [[1, 2, 6], [null, 1, 2], [null, null, 1]]}',
    ],
)
def test_one_matrix_in_many_languages(read, text):
    assert read(text).matrices == (M,)


@pytest.mark.parametrize(
    "zero", ["-Inf", "-%inf", "-np.inf", "-math.inf", "float('-inf')", '-float("inf")', "-oo", "ε"]
)
@pytest.mark.parametrize("form", ["A = [0 Z; -2 Z];", "[[0, Z], [-2, Z]]", "A = [0 Z\n-2 Z\n]"])
def test_the_zero_of_max_plus(read, form, zero):
    (matrix,) = read(form.replace("Z", zero), semifield="max-plus").matrices
    assert matrix == Matrix([[0, "-inf"], [-2, "-inf"]], "max-plus")


@pytest.mark.parametrize(
    ("text", "labels", "criteria"),
    [
        (f'{{"labels": ["P", "Q", "R"], "price": {ROWS}, "risk": {ROWS}}}', PQR, ("price", "risk")),
        (f'[{{"name": "Price", "matrix": {ROWS}}}]', None, ("Price",)),
        (f'{{"criteria": ["a", "b", "c"], "items": ["P", "Q", "R"], "A": {ROWS}}}', None, ("A",)),
        (
            '{"columns": ["Q", "P", "R"], "index": ["P", "Q", "R"],'
            ' "data": [[2, 1, 6], [1, 0.5, 2], [0.5, "1/6", 1]]}',
            PQR,
            ("data",),
        ),
        (
            "Crit,R&D,A\\\\B,IT\nR&D,1,2,6\nA\\\\B,1/2,1,2\nIT,1/6,1/2,1",
            ("R&D", "A\\\\B", "IT"),
            ("Crit",),
        ),
        ("P\tQ & A\tR\\\\\n1\t2\t6\n1/2\t1\t2\n1/6\t1/2\t1", ("P", "Q & A", "R\\\\"), (None,)),
    ],
)
def test_labels_and_criteria(read, text, labels, criteria):
    tables = read(text)
    assert (tables.matrices[-1], tables.labels, tables.criteria) == (M, labels, criteria)


def test_what_is_left_out_gets_a_note(read):
    assert "keys are left out: 'lower'" in read(f'{{"A": {ROWS}, "lower": [1, 0, 0]}}').notes[0]
    assert "line 2: this statement" in read("A = [1 2; 1/2 1]\nlambda = eig(A)").notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A = [1 2; 1/2 1]'", "part of a formula"),
        ("A = np.array([[1, 2], [0.5, 1]]).T", "part of a formula"),
        ("A = np.log([[1, 2], [0.5, 1]])", "part of a formula"),
        ("A = [1 2; 1/2 1] / 2", "part of a formula"),
        ("A = 1./[1 2; 1/2 1]", "part of a formula"),
        ("A = [1 2; 1/2 1];\nA(2, 1) = 5;", "line 2: this changes A"),
        ("A = [[1, 2], [0.5, 1]]\nA[1][0] = 5", "line 2: this changes A"),
        ("A = [1 2; 1/2 1]; A = A';", "this changes A"),
        ("A = [[1, 2] [3, 4]]", "as in Julia, columns"),
        ("- [N, E, 3] x\n- [N, W, 7]\n- [E, W, 2]", "line 1: there is text beside"),
        ("A = [1 2; 1/2 1", "never closed"),
        ("A = [1 %0\n2 1]", "'%0' is not a number"),
        ("A = [0 -Inf; 1 0]", "--semifield max-plus"),
        ("A <- matrix(c(1, 2, 1/2, 1), 2)", "this is R code"),
        ('{"P": {"P": 1, "Q": 2}, "Q": {"P": 0.5, "Q": 1}}', "JSON that holds no list of rows"),
        ("{('P', 'Q'): 3}", "a Python dictionary or faulty JSON"),
        ('{"A": [[1]], "A": [[2]]}', "the key 'A' is repeated"),
        ('{"A": [[1, 2], ["high", 1]]}', "key 'A', row 2, entry 1: 'high' is not a number"),
    ],
)
def test_code_is_never_half_read(read, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)


def saved(save):
    stream = io.BytesIO()
    save(stream, numpy.eye(2))
    return stream.getvalue()


def office(stream):
    return b"\xd0\xcf\x11\xe0" + f"{stream}\0".encode("utf-16-le")


FORMATS = [
    (b"%PDF-1.7\n1 2\n3 4", "a PDF"),
    (archive({"word/document.xml": ""}), "a Word document"),
    (office("WordDocument"), "a Word document"),
    (office("EncryptedPackage"), "locked by a password"),
    (archive({"ppt/presentation.xml": ""}), "PowerPoint"),
    (archive({"Index/Document.iwa": ""}), "Apple Numbers"),
    (archive({"xl/workbook.bin": ""}), ".xlsb"),
    (archive({"a.csv": "1"}), "a zip archive"),
    (b"GIF89a\1\0", "an image"),
    (b"\x89PNG\r\n", "an image"),
    (b'<?xml version="1.0"?>\n<svg>', "an image"),
    (b"<div><table><tr><td>R&amp;D \\\\", "HTML or XML"),
    (b"<matrix>\n<row>1 2</row>", "HTML or XML"),
    (b"PAR1\x15\4", "Parquet"),
    (b"MATLAB 5.0 MAT-file, Platform", ".mat"),
    (saved(numpy.save), ".npy"),
    (saved(numpy.savez), ".npz"),
    (pickle.dumps([[1]]), "pickle"),
    (b"%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4", "Matrix Market"),
    (b'{"cells": [], "nbformat": 4}', "Jupyter"),
]


@pytest.mark.parametrize(("content", "name"), FORMATS, ids=[name for _, name in FORMATS])
def test_formats_that_are_not_read_are_named(read, content, name):
    with pytest.raises(InputError, match=f"this is .*{re.escape(name)}.*, which is not read"):
        read(content)


@pytest.mark.parametrize("label", ["BMW", "PAR1", "GIF", "II*", "<5 km", "MATLAB", "[1] P"])
def test_a_label_is_no_signature(read, label):
    assert read(f"{label},1,2\nOther,1/2,1").labels == (label, "Other")
