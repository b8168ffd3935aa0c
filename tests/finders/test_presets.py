"""What `--as-published` does for every method, and that no default stops at a number of motifs."""

from samples import write_fasta


def test_auto_has_no_published_form(motifsmith, tmp_path):
    fasta = write_fasta(tmp_path / "in.fa", ["ACGT"])
    (line,) = motifsmith("discover", fasta, "--as-published", "-o", tmp_path / "out", status=2).err.splitlines()
    assert "--method auto has no published form" in line
