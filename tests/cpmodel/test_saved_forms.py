"""However a file was saved, in any format, it means the same."""

import bz2
import gzip
import io
import lzma
import sys
import zipfile

import pytest

from cpmodel.errors import InputError
from cpmodel.formats import read_model
from cpmodel.formats.source import read_text
from cpmodel.formats.xcsp3 import tuples
from cpmodel.formats.xcsp3.solution import read_instantiation
from tests.support.brute_force import model_solutions
from tests.support.instances import instance

REMARK = "café… 5 €"
TEXTS = {
    "XCSP3": instance(
        f'<intension note="{REMARK}">lt(x[0],x[1])</intension>',
        '<array id="x" size="[2]">0..2</array>',
    ),
    "WCSP": f"# {REMARK}\nless 2 3 1 1\n3 3\n2 0 1 1 3\n0 1 0\n0 2 0\n1 2 0\n",
    "FlatZinc": f"% {REMARK}\nvar 0..2: a;\nvar 0..2: b;\nconstraint int_lt(a,b);\nsolve satisfy;",
}
LESS = {(0, 1), (0, 2), (1, 2)}
SAVERS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-16, big-endian": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "compressed UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
    "Windows code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
}
TABLE = "<extension><list>{}</list><supports>{}</supports></extension>"


@pytest.mark.parametrize("saver", SAVERS)
@pytest.mark.parametrize("name", TEXTS)
def test_saved_forms(write, name, saver):
    path = write(SAVERS[saver](TEXTS[name]), "mon modèle.TXT")
    assert read_text(path) == TEXTS[name]
    assert model_solutions(read_model(path)) == LESS


@pytest.mark.parametrize("saver", SAVERS)
def test_saved_solutions(write, saver):
    model = read_model(write(TEXTS["XCSP3"]))
    lines = ["<instantiation> <list> x[ ] </list>", "<values> +1", "2 </values> </instantiation>"]
    text = f"c {REMARK}\n" + "".join(f"v {line}\n" for line in lines)
    values, _ = read_instantiation(model, write(SAVERS[saver](text), "solution"))
    assert list(values.values()) == [1, 2]


class Trickle(io.RawIOBase):
    """A pipe whose writer is slow."""

    def __init__(self, content):
        self._content = io.BytesIO(content)

    def readable(self):
        return True

    def readinto(self, buffer):
        return self._content.readinto(memoryview(buffer)[:1])


@pytest.mark.parametrize("saver", ["xz", "UTF-16", "CRLF"])
@pytest.mark.parametrize("name", TEXTS)
def test_standard_input(monkeypatch, name, saver):
    pipe = io.BufferedReader(Trickle(SAVERS[saver](TEXTS[name])))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(pipe))
    assert model_solutions(read_model("-")) == LESS


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("UTF-8", "utf-16"), ("UTF-16", "utf-8"), ("windows-1252", "cp1252"), ("ANSI", "cp1252")],
)
def test_declarations_true_or_not_after_blank_lines(write, declared, actual):
    text = f'\n\n<?xml version="1.0" encoding="{declared}"?>\n{TEXTS["XCSP3"]}'
    ((_, origin),) = read_model(write(text.encode(actual))).constraints
    assert (origin.line, origin.note) == (6, REMARK)


@pytest.mark.parametrize(
    "text",
    [
        "<ordered><list>x[0] <!-- and --> <![CDATA[x[1]]]></list><operator>lt</operator></ordered>",
        "<intension>\n le (\n\tadd( x[ 0 ] , +1 ) ,\n x [+1]\n)\n</intension>",
        TABLE.format("x[ 0 .. 1 ]", " ( 0 ,\n+1 )\n\n(0,\t2)<!-- last -->(1<![CDATA[,]]>2) "),
        TABLE.format("x[0]\u00a0x[1]", "(0,1)\u00a0(0,2)(1,2)"),
        "<group><intension>lt(%0,%1)</intension><args>x[0]<!-- --> x[ 1 ]</args></group>",
    ],
)
def test_xcsp3_as_typed(write, monkeypatch, text):
    path = write(instance(text, '<array id="x" size=" [ 2 ] "> +0 .. +2 </array>'))
    assert model_solutions(read_model(path)) == LESS
    monkeypatch.setattr(tuples, "_PIECE", 1)
    assert model_solutions(read_model(path)) == LESS


def test_a_text_beyond_the_usual_limit_of_xml_parsers(write):
    rows = "(1000001,1000002)" * 700_000
    ((table, _),) = read_model(write(instance(TABLE.format("x[0..1]", rows)))).constraints
    assert table.rows.shape == (700_000, 2)
    assert (table.rows == [1000001, 1000002]).all()
    with pytest.raises(InputError, match="line 3: tuple 700001 has 1 values"):
        read_model(write(instance(TABLE.format("x[0..1]", rows + "(1)"))))


def test_an_archive_is_named_as_such(tmp_path):
    with zipfile.ZipFile(tmp_path / "a", "w") as archive:
        archive.writestr("instance.xml", TEXTS["XCSP3"])
    with pytest.raises(InputError, match="is a zip file: unpack it"):
        read_model(tmp_path / "a")
