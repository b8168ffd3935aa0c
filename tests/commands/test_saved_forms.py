"""However a text input was saved or is passed, each tool gives the bytes that it gives for the clean file."""

import bz2
import gzip
import lzma
import os
from pathlib import Path

import pytest

from samples import bgzip
from text_inputs import CALLS, WRITTEN, arguments, write_beside

FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "bare CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t \n").encode(),
    "no final line end": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bgzip": lambda text: bgzip(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.fixture(params=CALLS)
def name(request):
    return request.param


@pytest.fixture
def result(motifsmith, tmp_path, monkeypatch, name):
    """What the call writes with this file for its input."""
    monkeypatch.chdir(tmp_path)
    write_beside(tmp_path)

    def run(path):
        texts = [motifsmith(*arguments(name, path)).out, *(Path(f).read_text() for f in WRITTEN if Path(f).exists())]
        assert "".join(texts).count("\n") > 1
        return texts

    return run


def saved(content):
    Path("my data.dat").write_bytes(content)
    return "my data.dat"


def test_every_form_of_a_file(result, name):
    text = CALLS[name][1]
    clean = result(saved(text.encode()))
    assert {form: result(saved(save(text))) for form, save in FORMS.items()} == dict.fromkeys(FORMS, clean)


@pytest.mark.parametrize("way", ["pipe", "standard input"])
def test_pipes(result, name, way):
    content = gzip.compress(CALLS[name][1].encode())
    (reading, writing), usual = os.pipe(), os.dup(0)
    os.write(writing, content)
    os.close(writing)
    try:
        os.dup2(reading, 0)
        assert result(f"/dev/fd/{reading}" if way == "pipe" else "-") == result(saved(content))
    finally:
        os.dup2(usual, 0)
        os.close(usual)
        os.close(reading)


@pytest.mark.parametrize("name", ["coordinates"])
def test_a_description_in_bed_does_not_hide_the_strand(result, name):
    text = CALLS[name][1]
    assert result(saved(text.replace("s0", "s0 a gene").encode())) == result(saved(text.encode()))
    assert result(saved(text.replace("-", "+").encode())) != result(saved(text.encode()))
