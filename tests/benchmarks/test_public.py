import functools
import gzip
import hashlib
import http.server
import re
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import yaml

from motifsmith.accuracy.cases import find_cases
from motifsmith.accuracy.variant_effects import read_measured
from motifsmith.benchmarks.comparison.__main__ import main
from motifsmith.benchmarks.comparison.config import load_plan
from motifsmith.benchmarks.comparison.download import download
from motifsmith.benchmarks.comparison.manifest import read_manifest
from motifsmith.errors import DataError, UsageError
from motifsmith.inputs.motifs.jaspar import jaspar_core
from samples import random_texts, rows_of

ROOT = Path(__file__).parents[2]
SCHEMA = ROOT / "workflow" / "schemas" / "benchmark.schema.yaml"
KNOWN = {"A": ["MA0139.2"], "B": ["UGCAUG", "GCAUG"]}
PEAKS, SHUFFLES, SITES, OTHERS = (random_texts(np.random.default_rng(seed), 30, 40) for seed in range(4))


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A server on loopback for the folder `web`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / "web").mkdir()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "web")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.fixture
def manifest(tmp_path, server):
    table = [f"A\tseq\t{text}\t{bound}\n" for bound, texts in ((1, PEAKS), (0, SHUFFLES)) for text in texts + texts[:5]]
    files = {
        "A.bound.gz": gzip.compress("".join(["FoldID\tEventID\tseq\tBound\n", *table]).encode()),
        "A.bound_alleles.fa": "".join(f">v{n}\nCCACC\n" for n in range(12)).encode(),
        "A.unbound_alleles.fa": "".join(f">v{n}\nCCGCC\n" for n in range(12)).encode(),
        "B.bound.txt": "\n".join(f"CC{text}GG" for text in SITES).replace("T", "U").encode(),
        "B.unbound.txt": "\n".join(OTHERS).encode(),
        "G.genome.fa": f">chr\n{''.join(PEAKS + SHUFFLES)}\n".encode(),
    }
    lines = ["file\tsample\trole\taddress\tbytes\tsha256\tstudy\tlicence"]
    for name, content in files.items():
        (tmp_path / "web" / name).write_bytes(content)
        cells = name, *name.split(".")[:2], f"{server}/{name}", len(content), hashlib.sha256(content).hexdigest()
        lines.append("\t".join(map(str, [*cells, "simulated", "none"])))
    (tmp_path / "manifest.tsv").write_text("\n".join(lines))
    return tmp_path / "manifest.tsv"


def config_of(manifest, sets, **draw):
    return {
        "sources": {"manifest": str(manifest), "known": KNOWN},
        "datasets": {"d": {"draw": {"sets": sets, "size": 10, "length": 40, **draw}}},
        "methods": {"m": {"discover": ""}},
    }


def drawn(manifest, root, sets, **draw):
    plan = load_plan(config_of(manifest, sets, **draw), SCHEMA, root)
    for path in plan.downloads():
        main(["download", plan.download_job(Path(path).name), path])
    main(["draw", plan.draw_job("d"), str(plan.drawn_folder("d"))])
    assert find_cases(plan.drawn_folder("d")) == list(plan.own_cases["d"].values())
    return plan.own_cases["d"]


def texts(path):
    return path.read_text().split()[1::2]


def test_a_file_comes_unchanged_from_its_address_a_mirror_or_a_folder(tmp_path, server, manifest):
    source = read_manifest(manifest)["A"]["bound"]
    moved = source._replace(address=f"{server}/gone")
    for number, given in enumerate([(source, None), (moved, f"{server}/"), (moved, str(tmp_path / "web"))]):
        download(*given, tmp_path / f"{number}.gz")
        assert (tmp_path / f"{number}.gz").read_bytes() == (tmp_path / "web" / source.file).read_bytes()


@pytest.mark.parametrize("from_folder", [False, True])
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content[:-1], "it ends after"),
        (lambda content: content + b"\n", "it is longer than"),
        (lambda content: content[::-1], "it has been altered"),
        (None, "cannot fetch it: (the server answered 404|No such file)"),
    ],
)
def test_a_failed_or_altered_download_leaves_nothing(tmp_path, server, manifest, from_folder, damage, message):
    source = read_manifest(manifest)["B"]["bound"]
    served = tmp_path / "web" / source.file
    served.write_bytes(damage(served.read_bytes())) if damage else served.unlink()
    with pytest.raises(DataError, match=f"^.*{source.file}: {message}.*$"):
        download(source, str(served.parent) if from_folder else server, tmp_path / "downloads" / source.file)
    assert not list((tmp_path / "downloads").iterdir())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sha256", "md5", "line 1: expected the columns"),
        ("A.bound.gz\tA", "../A.gz\tA", "line 2: file is '../A.gz'"),
        ("http://", "file://", "line 2: address is"),
        ("\tnone", "", "line 2: expected 8 cells, found 7"),
        ("B\tunbound", "B\tbound", "line 6: an earlier row gives B its bound file"),
        ("B.unbound.txt\t", "B.bound.txt\t", "line 6: an earlier row has the file"),
    ],
)
def test_a_faulty_manifest_is_refused(manifest, old, new, message):
    manifest.write_text(manifest.read_text().replace(old, new))
    with pytest.raises(DataError, match=message):
        read_manifest(manifest)


def test_sets_are_drawn_from_the_right_rows_and_tests_are_held_out(tmp_path, manifest):
    cases = drawn(manifest, tmp_path / "out", {"a": ["A"], "b": ["B"], "pool": ["A", "B"], "g": ["G"]}, test_size=20)
    a, b, pool, windows = (cases[name] for name in ("a", "b", "pool", "g"))
    assert sorted(texts(a.sequences) + texts(a.test)) == sorted(PEAKS)
    assert sorted(map(sorted, texts(a.test_control))) == sorted(map(sorted, texts(a.test)))
    assert not {*texts(a.test_control)} & {*PEAKS, *SHUFFLES}
    assert sorted(texts(b.sequences) + texts(b.test)) == sorted(SITES)
    assert sorted(texts(b.control) + texts(b.test_control)) == sorted(OTHERS)
    assert [len({*texts(pool.sequences)} & {*each}) for each in (PEAKS, SITES)] == [10, 10]
    assert re.findall("MOTIF (.*)", pool.known.read_text()) == ["MA0139.2 A", "UGCAUG B", "GCAUG B"]
    parts = windows.sequences, windows.control, windows.test, windows.test_control
    assert sorted(text for path in parts for text in texts(path)) == sorted(PEAKS + SHUFFLES)
    assert (a.control, pool.control, windows.known, windows.true_sites.read_text()) == (None, None, None, "")
    assert set(read_measured(a.variants)) == {("CC", "A", "G", "CC", -1), ("CC", "G", "A", "CC", 1)}


def test_a_set_depends_on_its_seed_and_not_on_the_other_sets(tmp_path, manifest):
    first = drawn(manifest, tmp_path / "1", ["B"])["B"].sequences.read_bytes()
    assert first == drawn(manifest, tmp_path / "2", ["A", "B"])["B"].sequences.read_bytes()
    assert first != drawn(manifest, tmp_path / "3", ["B"], seed=2)["B"].sequences.read_bytes()
    with pytest.raises(DataError, match="it has 30 distinct sequences, and size and test_size need 31"):
        drawn(manifest, tmp_path / "4", ["A"], test_size=21)
    with pytest.raises(UsageError, match="no bound sequences or genome for the sample C"):
        drawn(manifest, tmp_path / "5", ["C"])


def test_the_bundled_config_names_fixed_commits_and_current_matrices(monkeypatch):
    monkeypatch.chdir(ROOT)
    plan = load_plan("config/public.yaml", SCHEMA, "results")
    sources = [source for roles in plan.samples.values() for source in roles.values()]
    assert all(re.match("https://.*/[0-9a-f]{40}/", source.address) for source in sources)
    assert sorted(source.file for source in sources) == [Path(path).name for path in plan.downloads()]
    matrices = {name for names in plan.sources["known"].values() for name in names if name.startswith("MA")}
    assert matrices <= {motif.id for motif in jaspar_core("vertebrates")}


def test_the_workflow_downloads_draws_and_judges_with_the_programs_at_hand(motifsmith, tmp_path, server, manifest):
    motifsmith("init", tmp_path)
    config = config_of(manifest, ["B"]) | {
        "methods": {
            "here": {"needs": "bash", "command": "test -s {control}; echo UGCAUG > {motifs}"},
            "absent": {"needs": "no-such-finder", "command": "no-such-finder > {motifs}"},
        }
    }

    def snakemake(mirror):
        config["sources"]["mirror"] = mirror
        (tmp_path / "b.yaml").write_text(yaml.safe_dump(config))
        command = [sys.executable, "-m", "snakemake", "benchmark", "-c1", "--config", "benchmark=b.yaml"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr

    assert "no-such-finder is not on PATH, so the method absent is left out" in snakemake(server)
    (row,) = rows_of(tmp_path / "results" / "benchmark" / "accuracy.tsv")
    assert (row["method"], row["families"], row["found"]) == ("here", "1", "1")
    assert "Nothing to be done" in snakemake("web")
