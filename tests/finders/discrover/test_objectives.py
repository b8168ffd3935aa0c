"""Gradients against finite differences, the measures against the paper and scipy, and the line search."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from motifsmith.finders.discrover import association
from motifsmith.finders.discrover.association import BITS
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.finders.discrover.linesearch import Trial, line_search
from motifsmith.finders.discrover.objectives import OBJECTIVES
from motifsmith.finders.discrover.training import HmmFit
from motifsmith.model.motif import COLUMN_RANKINGS
from motifsmith.options import discrover
from samples import planted, random_matrix, random_texts, sequences_of


def exact_fit(objective, both_strands, inserts):
    """Two contrasts of unequal sets, one with three conditions where the objective allows, on every window."""
    rng = np.random.default_rng(5)
    sets = [sequences_of(*planted(rng, random_texts(rng, 10 + 2 * i, 25), "ACGGT", 0.8 - 0.2 * i)) for i in range(5)]
    conditions = Conditions.of_sets([sets[: 3 if objective in ("mico", "mmie") else 2], sets[3:]], both_strands)
    model = SiteHmm(random_matrix(rng, 5, 1.0), np.array([0.3, 0.2, 0.2, 0.3]), 0.04, inserts)
    return HmmFit(model, conditions, objective, Lattice.scan(conditions.sequences, [model], both_strands, [1e-300]))


@pytest.mark.parametrize("inserts", [{}, {2: np.array([0.5, 0.3, 0.2])}])
@pytest.mark.parametrize("both_strands", [False, True])
@pytest.mark.parametrize("objective", discrover.OBJECTIVES)
def test_gradient_agrees_with_finite_differences(objective, both_strands, inserts):
    fit = exact_fit(objective, both_strands, inserts)

    def value(change):
        weights = fit.model.emissions * np.exp(change)
        return fit.near(replace(fit.model, emissions=weights / weights.sum(axis=1, keepdims=True))).value

    steps = 1e-5 * np.eye(20).reshape(20, 5, 4)
    assert fit.gradient.ravel() == pytest.approx([(value(step) - value(-step)) / 2e-5 for step in steps], abs=1e-6)


@pytest.mark.parametrize("inserts", [{}, {2: np.array([0.5, 0.3, 0.2])}])
def test_baum_welch_raises_the_likelihood(inserts):
    fit = exact_fit("baum-welch", False, inserts)
    for _ in range(4):
        before, fit = fit.evidence, fit.reestimated(emissions_too=True)
        assert fit.evidence > before


def test_mmie_is_the_papers_equation_19():
    sizes, held = np.array([300.0, 500.0]), np.random.default_rng(1).beta([2] * 300 + [1] * 500, 3)
    conditions = Conditions.of_sets([[sequences_of(*["A"] * 300), sequences_of(*["C"] * 500)]], False)
    classes, prior = np.repeat([0, 1], [300, 500]), (sizes + 2) / 804
    given_class = (np.bincount(classes, held) + 1) / (sizes + 2)
    overall, own = (given_class * prior).sum(), given_class[classes]
    right = prior[classes] / (1 - overall) * (held * (own / overall - 1) + 1 - own)
    expected = np.log(right / (sizes / 800)[classes]).sum()
    assert OBJECTIVES["mmie"](conditions, -np.log1p(-held))[0] == pytest.approx(expected)


def test_worked_values():
    totals = np.array([1000.0, 1000.0])
    assert association.mcc(np.array([1000.0, 500.0]), totals) == pytest.approx(0.577, abs=5e-4)
    assert association.mcc(np.array([950.0, 450.0]), totals) == pytest.approx(0.546, abs=5e-4)
    assert association.dfreq(np.array([950.0, 450.0]), totals) == pytest.approx(0.5)
    assert COLUMN_RANKINGS == 149
    assert association.corrected_log_p(1375.8 / BITS, 1, 8) == pytest.approx(-917.7, abs=0.2)
    assert association.corrected_log_p(747.8 / BITS, 1, 11) == pytest.approx(-467.1, abs=0.2)


def test_conditional_information_sees_through_simpsons_paradox():
    figure_s2 = np.stack([[[1, 9], [9, 81]], [[81, 9], [9, 1]]], axis=2).astype(float)
    assert association.mutual_information((figure_s2 + 1).sum(axis=2)) * BITS == pytest.approx(61.1, abs=0.05)
    assert association.conditional_information(figure_s2) * BITS == pytest.approx(0.46, abs=0.01)
    figure_s3 = np.stack([[[40, 0], [0, 60]], [[0, 60], [40, 0]]], axis=2).astype(float)
    assert association.mutual_information((figure_s3 + 1).sum(axis=2)) == pytest.approx(0, abs=1e-9)
    assert association.conditional_information(figure_s3) * BITS == pytest.approx(174, abs=0.5)


def test_measures_agree_with_scipy():
    present, totals = np.array([40.0, 22.0, 9.0]), np.array([100.0, 120.0, 90.0])
    table = association.contingency(present, totals)
    g_test = stats.chi2_contingency(table + 1, lambda_="log-likelihood")
    assert 2 * association.mico(present, totals) == pytest.approx(g_test.statistic)
    assert association.corrected_log_p(g_test.statistic / 2, 2, 0) == pytest.approx(math.log(g_test.pvalue))
    assert association.pearson_chi_squared(present, totals) == pytest.approx(stats.chi2_contingency(table).statistic)
    fisher = stats.fisher_exact([[40, 60], [31, 179]], alternative="greater")
    assert association.log_fisher(present, totals) == pytest.approx(math.log(fisher.pvalue))
    z = stats.zmap(0.4, present[1:] / totals[1:], ddof=1)
    assert association.normalised_enrichment(present, totals) == pytest.approx(float(np.ravel(z)[0]))
    assert association.normalised_enrichment(present[:2], totals[:2]) is None


def test_pseudocounts_do_not_make_an_absent_motif_enriched():
    assert association.signed_mico(np.zeros(2), np.array([10.0, 5000.0])) <= 0


def _wavy(x):
    bowl = (1 - x, -1) if x <= 0.99 else (x - 1, 1) if x >= 1.01 else ((x - 1) ** 2 / 0.02 + 0.005, (x - 1) / 0.01)
    turns = 39 * math.pi / 2
    return bowl[0] + 0.99 / turns * math.sin(turns * x), bowl[1] + 0.99 * math.cos(turns * x)


# The first three test functions of Moré and Thuente, with their derivatives.
FUNCTIONS = [
    lambda x: (-x / (x * x + 2), (x * x - 2) / (x * x + 2) ** 2),
    lambda x: ((x + 0.004) ** 5 - 2 * (x + 0.004) ** 4, 5 * (x + 0.004) ** 4 - 8 * (x + 0.004) ** 3),
    _wavy,
]


@pytest.mark.parametrize("step", [1e-3, 0.1, 10, 1000])
@pytest.mark.parametrize("function", FUNCTIONS)
def test_line_search_meets_the_strong_wolfe_conditions(function, step):
    start = Trial(0.0, *function(0.0))
    end = line_search(lambda x: Trial(x, *function(x)), start, step, 1e10, 0.1)
    assert end.value <= start.value + 1e-4 * end.step * start.slope
    assert abs(end.slope) <= 0.1 * abs(start.slope)


def test_line_search_stops_at_its_limit():
    assert line_search(lambda x: Trial(x, -x, -1.0), Trial(0.0, 0.0, -1.0), 1.0, 7.0, 0.9).step == 7
