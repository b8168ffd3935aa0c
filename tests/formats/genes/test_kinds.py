import random

import numpy as np
import pytest

from motifsmith.formats.genes import gff, kinds


def gathered(add):
    names, features = kinds.NameKinds(), np.arange(60)
    add(names)
    return {
        kind: list(zip(own.names, own.targets.tolist(), strict=True))
        for kind, own in names.finish(features, 0 * features).items()
    }


@pytest.mark.parametrize("is_gtf", [True, False])
def test_the_kernel_finds_the_names_that_the_parser_does_in_batches_of_any_size(is_gtf, monkeypatch):
    rng, texts = random.Random(0), []
    forms = ['{} "{}";', "{} {};", '{}  ""{}"";', '{} ""; k "{}";', '{} "a; b c"; k "{}";']
    forms = forms if is_gtf else ["{}={};", "{}= {} ,x{}%2C;", "{}=;k={};", "{}=a b,{};", "bare;{}={};"]
    for line in range(60):
        keys = rng.sample(["k", "Alias", "db_xref", "é_id"], 3)
        values = [rng.choice(["v", "DB:", "ß.", "9" * 90, "9" * 100]) + str(3 * line + i) for i in range(3)]
        texts.append(
            " ".join(rng.choice(forms).format(key, value, value) for key, value in zip(keys, values, strict=True))
        )
    lines = [(rng.choice("\t ").join("c.g19.+.") + "\t" + text).encode() for text in texts]
    ends = np.cumsum([len(line) + 1 for line in lines]) - 1
    spans = np.c_[ends - list(map(len, lines)), ends, np.arange(60), np.full((60, 2), [-1, 0])]

    def parsed(names):
        for feature, text in enumerate(texts):
            names.add(feature, (gff._gtf_attributes if is_gtf else gff._gff_attributes)(text))

    def by_kernel(names):
        for some in np.split(spans, 6):
            names.add_lines(b"\n".join(lines) + b"\n", some, is_gtf)

    expected = gathered(parsed)
    assert expected.keys() >= {"k", "Alias", "db_xref", "DB", "é_id"}
    for batch in (50_000, 40, 1):
        monkeypatch.setattr(kinds, "_BATCH", batch)
        assert gathered(by_kernel) == expected
