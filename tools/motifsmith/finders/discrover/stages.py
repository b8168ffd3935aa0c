"""The two stages of the method."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.errors import DataError, UsageError
from motifsmith.finders.discrover import summaries
from motifsmith.finders.discrover.association import BITS, mico
from motifsmith.finders.discrover.candidates import Candidate, candidates, filled_up, unexplained
from motifsmith.finders.discrover.conditions import Conditions, conditions_of
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.objectives import check_fit
from motifsmith.finders.discrover.plasma import Seed, find_seeds
from motifsmith.finders.discrover.selection import Choice, choose, choose_jointly
from motifsmith.finders.discrover.shaping import open_gap, resize
from motifsmith.finders.discrover.stored import MAX_COLUMNS
from motifsmith.finders.discrover.training import ITERATIONS, MAX_RATE, HmmFit, train
from motifsmith.model.alphabet import word_text
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import NEAR_MISSES, SIGNIFICANT, Motif, MotifSet, Table, Value
from motifsmith.options.discrover import parse_widths
from motifsmith.options.settings import Settings

METHOD = "discrover"

_SEED_WIDTHS = (6, 8)
_DNA_WIDTHS, _RNA_WIDTHS = (6, 20), (5, 10)
_ROUNDS = 6
_MANY = 4
# The paper's analyses of ChIP-seq and of the PUF family.
_PUBLISHED_DNA_WIDTHS, _PUBLISHED_RNA_WIDTHS, _PUBLISHED_ROUNDS = (5, 16), (7, 12), 3
_TYPED_GAP = 4
_FINAL_ITERATIONS = 100
# An emission may exceed its base's share in the sites by this much.
_MOST_EXCESS = 0.2


def background_order(data: Dataset) -> int:
    """The HMM learns its own background. This one serves the match p-values of the reported sites."""
    return 1


def _width_bounds(data: Dataset, settings: Settings) -> tuple[int, int]:
    dna, rna = (_PUBLISHED_DNA_WIDTHS, _PUBLISHED_RNA_WIDTHS) if settings.as_published else (_DNA_WIDTHS, _RNA_WIDTHS)
    usual = parse_widths(settings.widths) if settings.widths else rna if data.rna else dna
    return settings.width_range(usual[0], usual[-1])


def _seed_widths(data: Dataset, settings: Settings) -> list[int]:
    low, high = _width_bounds(data, settings)
    if settings.widths:
        widths = parse_widths(settings.widths)
        if widths[0] < low or widths[-1] > high:
            raise UsageError(f"--widths {settings.widths} goes beyond --min-width or --max-width")
        return widths
    if settings.as_published and not settings.word:
        return list(range(low, high + 1))
    return [] if settings.word else sorted({min(max(width, low), high) for width in _SEED_WIDTHS})


def _conditions(data: Dataset, settings: Settings) -> Conditions:
    conditions = conditions_of(data, settings.seed, settings.as_published)
    check_fit(settings.objective, conditions)
    return conditions


def _first_model(motif: Motif, conditions: Conditions) -> SiteHmm:
    """One site is expected in each sequence."""
    if motif.width > MAX_COLUMNS:
        raise DataError(f"motif {motif.id} has {motif.width} columns; an HMM can have {MAX_COLUMNS}")
    bases = conditions.signal_bases + 1
    rate = min(float(conditions.is_signal.sum() / bases.sum()), MAX_RATE)
    return SiteHmm.seeded(motif.probabilities, bases / bases.sum(), rate)


def _typed_seed(word: str, conditions: Conditions, max_gap: int) -> Motif:
    """A word with gaps carries them in an untrained model."""
    parts = word.upper().split("-")
    motif = Motif.from_word("".join(parts))
    inserts = {column: np.full(max_gap + 1, 1 / (max_gap + 1)) for column in itertools.accumulate(map(len, parts[:-1]))}
    return replace(motif, hmm=replace(_first_model(motif, conditions), inserts=inserts).saved()) if inserts else motif


def _published_seeds(conditions: Conditions, widths: Sequence[int], settings: Settings, rna: bool) -> Iterator[Motif]:
    """Each width is searched and masked by itself, and a word is also shifted by one place either way."""

    def of_width(width: int) -> list[Seed]:
        rounds = settings.seed_rounds or _PUBLISHED_ROUNDS
        return find_seeds(conditions, [width], rounds, settings.objective, 1, counted=True)

    for word, score in itertools.chain.from_iterable(map_in_order(of_width, widths, settings.threads)):
        text = word_text(word, rna)
        for shifted in (text, f"N{text[:-1]}", f"{text[1:]}N"):
            if shifted.strip("N"):
                yield Motif.from_word(shifted, score=score)


def seed(data: Dataset, settings: Settings) -> MotifSet:
    """The words that the user typed, and Plasma's."""
    widths = _seed_widths(data, settings)
    if not data.sequences.composition.any():
        return data.no_motifs(METHOD)
    conditions = _conditions(data, settings)
    rounds = settings.seed_rounds or (settings.n_motifs + 2 if settings.n_motifs else _ROUNDS)
    seeds = [_typed_seed(word, conditions, settings.max_gap or _TYPED_GAP) for word in settings.word]
    if settings.as_published:
        return data.no_motifs(METHOD).numbered([*seeds, *_published_seeds(conditions, widths, settings, data.rna)])
    go_on = not (settings.seed_rounds or settings.n_motifs)
    for word, score in find_seeds(conditions, widths, rounds, settings.objective, settings.threads, go_on):
        seeds.append(Motif.from_word(word_text(word, data.rna), score=score))
    return data.no_motifs(METHOD).numbered(seeds)


def _trained(data: Dataset, seeds: MotifSet, conditions: Conditions, settings: Settings) -> list[Candidate]:
    """Train one more than is asked for, as training can change the order; or until enough have fallen short.

    Many motifs use up this method's own seeds, so new ones are then sought for as long as they give more.
    """
    low, high = _width_bounds(data, settings)
    as_typed = settings.word and not (settings.widths or settings.min_width or settings.max_width)

    def finish(fit: HmmFit) -> HmmFit:
        if not as_typed:
            fit = resize(fit, low, high)
        if settings.max_gap and not fit.model.inserts:
            fit = open_gap(fit, settings.max_gap, *((fit.model.width,) * 2 if as_typed else (low, high)))
        return train(fit, _FINAL_ITERATIONS)

    def passed(some: Sequence[Candidate]) -> list[Candidate]:
        return [each for each in some if each.merit >= -math.log(SIGNIFICANT)]

    def batch(models: Sequence[SiteHmm], earlier: Sequence[Candidate]) -> list[Candidate]:
        new: list[Candidate] = []
        for candidate in candidates(conditions, models, settings.objective, finish, settings.threads, earlier):
            new.append(candidate)
            if len(new) > settings.n_motifs if settings.n_motifs else len(new) - len(passed(new)) >= NEAR_MISSES:
                break
        return new

    models = [_first_model(motif, conditions) if motif.hmm is None else SiteHmm.of(motif) for motif in seeds.motifs]
    found = batch(models, ())
    open_ended = seeds.method == METHOD and not (settings.n_motifs or settings.seed_rounds or settings.word)
    known = _MANY - 1
    while open_ended and len(earlier := passed(found)) > known:
        left, known = unexplained(conditions, earlier), len(earlier)
        words = find_seeds(left, _seed_widths(data, settings), _ROUNDS, settings.objective, settings.threads)
        fresh = [_first_model(Motif.from_word(word_text(word)), conditions) for word, _ in words]
        found = earlier + batch(fresh, earlier)
    fitting = [model for model in models if as_typed or low <= model.width <= high]
    return filled_up(found, settings.n_motifs or 0, conditions, fitting, settings.objective)


def _published_choices(seeds: Sequence[Motif], conditions: Conditions, settings: Settings) -> list[Choice]:
    """An HMM for each seed, trained by itself at the seed's width."""

    def trained(motif: Motif) -> HmmFit:
        model = _first_model(motif, conditions) if motif.hmm is None else SiteHmm.of(motif)
        fit = train(HmmFit.scanned(model, conditions, settings.objective), ITERATIONS)
        if settings.max_gap and not model.inserts:
            fit = train(open_gap(fit, settings.max_gap, model.width, model.width), ITERATIONS)
        return fit

    fits = [fit for fit in map_in_order(trained, seeds, settings.threads) if fit.promising and fit.held.any()]
    return choose_jointly(conditions, fits, math.log(SIGNIFICANT), settings.threads) if fits else []


def _matrix(model: SiteHmm, conditions: Conditions, objective: str) -> Floats:
    """The emissions, but the sites' own bases in a column where the two disagree.

    Where sites stand far above the controls, training can afford to favour a base that no site has.
    """
    fit = HmmFit.scanned(model, conditions, objective)
    seen = normalised(fit.lattice.by_column(fit.site_counts()) + model.emissions)
    astray = (model.emissions - seen).max(axis=1, keepdims=True) > _MOST_EXCESS
    return replace(model, emissions=np.where(astray, seen, model.emissions)).matrix()


def _motif(choice: Choice, conditions: Conditions, objective: str, n_seeds: int) -> Motif:
    """A search cannot find more motifs than it has seeds, which bounds the E-value."""
    model, present = choice.candidate.model, conditions.sums(choice.candidate.held)
    statistics: dict[str, Value] = {"MICO (bits)": round(float(conditions.summed(mico, present)) * BITS, 2) + 0.0}
    if not choice.candidate.trained:
        statistics["Emissions"] = "the seed's: training leads to a better motif, or to none"
    for column, shares in model.inserts.items():
        lengths = (f"{length} nt {share:.0%}" for length, share in enumerate(shares) if share >= 0.005)
        statistics[f"Gap after column {column}"] = ", ".join(lengths)
    as_trained = conditions.published or not choice.candidate.trained
    return Motif(
        probabilities=model.matrix() if as_trained else _matrix(model, conditions, objective),
        n_sites=max(round(float(choice.candidate.n_sites), 1), 1.0),
        score=-choice.log_p,
        log_evalue=min(choice.log_p, math.log(n_seeds)),
        statistics=statistics,
        hmm=model.saved(),
    )


def _reported(choices: Sequence[Choice], n_motifs: int | None) -> tuple[list[Choice], int]:
    """Also gives how many significant motifs are left out because they accompany a better one."""
    significant = [choice.log_p < math.log(SIGNIFICANT) for choice in choices]
    n_accepted = sum(passed and not choice.redundant for choice, passed in zip(choices, significant, strict=True))
    if n_motifs:
        return list(choices[: max(n_motifs, n_accepted)]), 0
    kept = [choice for choice, passed in zip(choices, significant, strict=True) if not (passed and choice.redundant)]
    return kept[: n_accepted + NEAR_MISSES], len(choices) - len(kept)


def _notes(conditions: Conditions, settings: Settings, n_redundant: int) -> list[str]:
    contrasts = "; ".join(" against ".join(conditions.labels[contrast]) for contrast in conditions.contrasts)
    objective = settings.objective.title() if settings.objective == "baum-welch" else settings.objective.upper()
    notes = [
        f"HMMs were trained by {objective} on {contrasts}.",
        "E-values are upper bounds, corrected for every matrix of the motif's width. "
        "After the first motif they test what a motif adds to those above it.",
    ]
    if settings.as_published:
        notes.append("Discrover ran as published: a model for each seed, and the accepted motifs trained together.")
    if n_redundant and settings.as_published:
        notes.append(f"Left out, because they did not improve the joint model as the paper asks: {n_redundant}.")
    elif n_redundant:
        notes.append(f"Left out, because they mostly occur in the same sequences as a better motif: {n_redundant}.")
    return notes


def _tables(conditions: Conditions, found: MotifSet, choices: Sequence[Choice], settings: Settings) -> list[Table]:
    present = [conditions.sums(choice.candidate.held) for choice in choices]
    tables = [
        summaries.occurrence_table(conditions, found.motifs, present),
        summaries.association_table(conditions, found.motifs, present),
        summaries.word_table(conditions, min(found.motifs[0].width, _SEED_WIDTHS[-1]), found.rna),
    ]
    plain_words = [word for word in settings.word if "-" not in word]
    return [*tables, summaries.typed_word_table(conditions, plain_words, found.rna)] if plain_words else tables


def hmm_train(data: Dataset, motifs: MotifSet, settings: Settings) -> MotifSet:
    """Train a model from each word, matrix or saved model, and keep those that add to one another."""
    if not data.sequences.composition.any():
        return data.no_motifs(METHOD)
    conditions = _conditions(data, settings)
    if settings.as_published:
        choices = _published_choices(motifs.motifs, conditions, settings)
    else:
        trained = _trained(data, motifs, conditions, settings)
        choices = choose(conditions, trained, math.log(SIGNIFICANT)) if trained else []
    if not choices:
        return data.no_motifs(METHOD)
    choices, n_redundant = _reported(choices, settings.n_motifs)
    built = (_motif(choice, conditions, settings.objective, len(motifs.motifs)) for choice in choices)
    found = data.no_motifs(METHOD).numbered(built)
    notes = _notes(conditions, settings, n_redundant)
    return replace(found, notes=tuple(notes), tables=tuple(_tables(conditions, found, choices, settings)))
