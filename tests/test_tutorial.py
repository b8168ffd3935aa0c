"""The tutorial's commands run in an empty folder, and give what it says."""

import re
from pathlib import Path

from samples import rows_of
from test_docs import TUTORIAL, commands_of


def test_the_tutorial(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in commands_of(TUTORIAL):
        motifsmith(*arguments)
    for name in re.findall(r"`([\w/.]+\.(?:pdf|svg|tsv|html|fa|vcf|narrowPeak))`", TUTORIAL.read_text()):
        assert any(Path().rglob(name)), name

    found = [row for row in rows_of(Path("results/motifs.tsv")) if row["reported"] == "yes"]
    assert [row["family"] for row in found[:2]] == ["GATA", "FOS/JUN"]
    assert "GATA4" in found[0]["factors"]

    variants = rows_of(Path("effects/variants.tsv"))
    neutral = [abs(float(row["effect"])) for row in variants if row["id"].startswith("neutral")]
    for number in "12":
        breaking = [row for row in variants if row["id"].startswith(f"breaks_planted_{number}")]
        assert len(breaking) == len(neutral) == 20
        assert all(float(row["effect"]) < 0 for row in breaking)
        assert sum(row["motif"] == f"motif_{number}" for row in breaking) >= 18
        assert sum(-float(row["effect"]) for row in breaking) > 4 * sum(neutral)

    first = rows_of(Path("activity/families.tsv"))[0]
    assert (first["family"], first["highest"]) == ("FOS/JUN", "treated")
    assert float(first["q_value"]) < 0.05
