"""What a new user does first, through the installed commands. `check` runs it on each version of Python."""

import subprocess
import sysconfig
from pathlib import Path

from samples import rows_of


def test_the_example_of_a_new_folder_gives_its_motif(tmp_path):
    scripts = Path(sysconfig.get_path("scripts"))
    subprocess.run([scripts / "motifsmith", "init", tmp_path], check=True)
    subprocess.run([scripts / "motifsmith-discover", "config/example.fa", "-o", "found"], check=True, cwd=tmp_path)
    best = rows_of(tmp_path / "found/motifs.tsv")[0]
    assert "TGASTCA" in best["consensus"]
    assert best["status"] == "significant"
