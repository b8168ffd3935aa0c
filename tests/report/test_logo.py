import re

import numpy as np
import pytest

from motifsmith.model.motif import Motif
from motifsmith.report import numbers
from motifsmith.report.drawing.letters import stacked_letters
from motifsmith.report.logo import logo, small_logo


def test_letters_share_the_information_with_the_commonest_on_top():
    columns = np.array([[0, 0, 0, 1], [0.25, 0.25, 0.25, 0.25], [0.25, 0.5, 0, 0.25]])
    expected = [("U", 0, 2, 2), ("A", 2, 0.125, 0.125), ("U", 2, 0.25, 0.125), ("C", 2, 0.5, 0.25)]
    assert list(stacked_letters(columns, rna=True)) == expected


def test_the_other_strand_is_the_reverse_complement():
    assert re.findall(r"#base-(\w)", logo(Motif.from_word("AACG"), False, reverse=True).__html__()) == list("CGTT")


def test_an_indented_logo_lines_up_with_the_columns_that_it_matches():
    whole = small_logo(Motif.from_word("CCGATA"), False, frame=6)
    part = small_logo(Motif.from_word("TATC"), False, reverse=True, indent=2, frame=6)
    assert re.findall("<use[^>]*>", part.__html__()) == re.findall("<use[^>]*>", whole.__html__())[2:]


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0%"), (1e-5, "<0.1%"), (0.034, "3.4%"), (0.42, "42%"), (0.999, ">99%"), (1, "100%")]
)
def test_shares_never_round_to_none_or_all(share, text):
    assert numbers.percent(share) == text


@pytest.mark.parametrize(("value", "text"), [(1e-7, "1.0e-07"), (0.0432, "0.043"), (1234, "1,200"), (5e6, "5.0e+06")])
def test_e_values_are_plain_numbers_where_they_can_be(value, text):
    assert numbers.evalue(np.log(value)) == text
