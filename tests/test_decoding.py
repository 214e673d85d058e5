import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symtrop import InputError
from symtrop.decoding import decode

TEXT = "Côte;Север;北\n1;3;7\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_needs_no_note(encoding, mark):
    assert decode((mark + TEXT).encode(encoding)) == (TEXT, None)


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n", "\x85", "\u2028"])
def test_line_ends(end):
    assert decode(f"1{end}2\n3{end}".encode()).text == "1\n2\n3\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Qualité;Côte", "cp1252"),
        ("Größe;Süd;Österreich", "cp1252"),
        ("# it’s 2 × 3 – à la carte", "cp1252"),
        ("Север;Восток;Запад", "cp1251"),
        ("А;Б;В", "cp1251"),
        ("Qualité;Côte", "mac-roman"),
        ("Größe;Süd", "mac-roman"),
        ("Łódź;Kraków;Gdańsk", "cp1250"),
        ("Север;Восток;Запад", "cp866"),
        ("Север;Восток;Запад", "koi8-r"),
        ("价格;北京", "gbk"),
        ("质量;上海;深圳", "gbk"),
        ("価格;東京;コスト", "cp932"),
        ("가격;서울;부산", "cp949"),
    ],
)
def test_a_code_page_is_guessed_aloud(text, encoding):
    found = decode(f"{text}\n1;3".encode(encoding))
    assert found.text == f"{text}\n1;3"
    assert f"read as {encoding}" in found.note
    assert "--encoding" in found.note


def test_a_stray_byte_does_not_spoil_the_rest():
    found = decode(b"No\xeb " + "Gärâ".encode())
    assert found.text == "Noë Gärâ"
    assert "stray" in found.note


def test_a_named_encoding_yields_only_to_a_mark():
    assert decode(b"\xe9", "cp1251") == ("й", None)
    assert decode("é".encode("utf-8-sig"), "cp1251") == ("é", None)
    assert decode("é".encode("utf-16"), "cp1251") == ("é", None)


def test_padding_and_colours_go_and_accents_are_composed():
    assert decode("\x1b[31mCo\u0302te\x1b[0m,1\0002\x1a".encode()).text == "Côte,1 2"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"%PDF-1.7", None, "a PDF"),
        (b"PK\x03\x04", None, "zip archive"),
        (b"{\\rtf1", None, "rich text"),
        (b"1\n\x7fELF\x02\x01", None, "line 2 holds the control character U\\+0002"),
        (bytes(100) + b"x", None, "zero bytes"),
        (codecs.BOM_UTF16_LE + b"1\x002", None, "not valid utf-16-le: byte 5"),
        (b"\xff", "utf-8", "not valid utf-8: byte 1"),
        (b"1", "klingon", "unknown encoding"),
        (b"1", "hex", "unknown encoding"),
    ],
)
def test_refusals(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, encoding)


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.binary(max_size=40))
def test_any_bytes_give_clean_text_or_an_error(data):
    try:
        text = decode(data).text
    except InputError:
        return
    assert not set(text.encode()) & set(b"\r\0")
