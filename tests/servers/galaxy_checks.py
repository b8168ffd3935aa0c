"""`make test-galaxy`: the wrappers and workflows in a real Galaxy. This runs in planemo's environment."""

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from galaxy.tool_util.verify import interactor
from playwright.sync_api import expect, sync_playwright

from servers.galaxy_server import EMAIL, PASSWORD, URL, WRAPPERS, galaxy
from servers.processes import wait_for

YEAST = WRAPPERS.parents[1] / "shared/data/genome"
# Seconds between looks at a job. Each look costs the server more CPU than most of our tools need.
PAUSE = 3
TOOL_TESTS = [
    (tool.get("id"), index)
    for tool in (ElementTree.parse(path).getroot() for path in sorted(WRAPPERS.glob("*.xml")))
    for index, _ in enumerate(tool.findall("tests/test"))
]


class History:
    """Where all checks but the workflows' run. Each file is uploaded once."""

    def __init__(self, client):
        self.client, self.id, self._uploads = client, client.histories.create_history("checks")["id"], {}

    def dataset(self, path, kind):
        path = WRAPPERS / "test-data" / path
        if path not in self._uploads:
            (upload,) = self.client.tools.upload_file(str(path), self.id, file_type=kind)["outputs"]
            self.client.datasets.wait_for_dataset(upload["id"], interval=PAUSE)
            self._uploads[path] = {"src": "hda", "id": upload["id"]}
        return self._uploads[path]

    def renamed(self, dataset, name):
        copy = self.client.histories.copy_dataset(self.id, dataset["id"])
        self.client.histories.update_dataset(self.id, copy["id"], name=name)
        return {"src": "hda", "id": copy["id"]}

    def run(self, tool, inputs):
        (job,) = self.client.tools.run_tool(self.id, f"motifsmith_{tool}", inputs)["jobs"]
        return self.finished(job["id"])

    def finished(self, job_id):
        self.client.jobs.wait_for_job(job_id, maxwait=900, interval=PAUSE, check=False)
        return self.client.jobs.show_job(job_id, full_details=True)

    def content(self, dataset):
        """Raw, because the usual download of a page is a zip archive."""
        response = self.client.make_get_request(f"{URL}/api/datasets/{dataset['id']}/display?raw=true")
        response.raise_for_status()
        return response.content


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    with galaxy(tmp_path_factory.mktemp("galaxy"), Path(os.environ["GALAXY_VENV"])) as client:
        yield History(client)


@pytest.mark.parametrize(("tool", "index"), TOOL_TESTS)
def test_wrapper(history, monkeypatch, tool, index):
    def stage(tester, tool_id, files, **_):
        tester.uploads = {each["fname"]: history.dataset(each["fname"], each["ftype"]) for each in files}

    monkeypatch.setattr(interactor, "stage_data_in_history", stage)
    monkeypatch.setattr(interactor, "wait_on", functools.partial(interactor.wait_on, delta=PAUSE))
    key = history.client.key
    tester = interactor.GalaxyInteractorApi(galaxy_url=URL, master_api_key=key, api_key=key)
    interactor.verify_tool(tool, tester, test_index=index, test_history=history.id)


def passed_workflow(history, name, folder):
    """The outputs of the workflow's test, once planemo has passed it."""
    key = history.client.key
    server = [
        "--engine=external_galaxy",
        f"--galaxy_url={URL}",
        f"--galaxy_user_key={key}",
        f"--galaxy_admin_key={key}",
    ]
    command = [Path(sys.executable).with_name("planemo"), "test", *server, "--no_shed_install"]
    subprocess.run([*command, WRAPPERS / "workflows" / f"{name}.gxwf.yml"], cwd=folder, check=True)
    latest = max(history.client.invocations.get_invocations(), key=lambda each: each["create_time"])
    return history.client.invocations.show_invocation(latest["id"])["outputs"]


@pytest.mark.parametrize("name", ["peaks_to_report", "rna_against_control"])
def test_workflow(history, tmp_path, name):
    assert b"<svg" in history.content(passed_workflow(history, name, tmp_path)["report"])


def test_the_steps_give_what_discover_gives(history, tmp_path):
    stepwise = passed_workflow(history, "step_by_step", tmp_path)
    at_once = history.run("discover", {"sequences": history.dataset("sequences.fa", "fasta")})["outputs"]
    for ours, theirs in [("motifs", "meme"), ("sites", "sites"), ("report", "page")]:
        assert history.content(stepwise[ours]) == history.content(at_once[theirs])


def test_a_collection_serves_as_controls(history):
    members = [("a", history.dataset("control.fa.gz", "fasta.gz")), ("b", history.dataset("rna.fa", "fasta"))]
    description = {"collection_type": "list", "name": "controls"}
    description["element_identifiers"] = [{"name": name, **dataset} for name, dataset in members]
    collection = history.client.histories.create_dataset_collection(history.id, description)
    inputs = {"sequences": history.dataset("sequences.fa", "fasta"), "control": {"src": "hdca", "id": collection["id"]}}
    job = history.run("discover", inputs)
    assert job["state"] == "ok"
    assert b"control 2" in history.content(job["outputs"]["page"])


def test_names_and_text_fields_stay_text(history, tmp_path):
    text = 'it\'s "a"; $(touch $MARK) `id` b'
    name = text.replace("$MARK", str(tmp_path / "mark"))
    inputs = {"sequences": history.renamed(history.dataset("sequences.fa", "fasta"), name)}
    assert history.run("mask", inputs)["state"] == "ok"
    inputs |= {"scores": history.renamed(history.dataset("scores.tsv", "tabular"), name), "score_column": text}
    job = history.run("background_train", inputs)
    assert (job["state"], job["exit_code"]) == ("error", 1)
    (line,) = job["tool_stderr"].splitlines()
    assert line.startswith("motifsmith: error: ")
    assert f"it has no column {text!r}" in line
    assert not (tmp_path / "mark").exists()


@pytest.fixture
def page(history):
    with sync_playwright() as playwright:
        quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(180_000)
        page.goto(f"{URL}/login/start")
        page.fill("input[name=login]", EMAIL)
        page.fill("input[name=password]", PASSWORD)
        page.click("button[name=login]")
        page.wait_for_url(lambda url: "login" not in url)
        yield page


def choose(page, field, text):
    element = page.locator(f"[id='form-element-{field}']")
    element.locator(".multiselect").first.click()
    element.locator(".multiselect__option", has_text=text).first.click()


@pytest.mark.skipif(not YEAST.is_dir(), reason="the real peaks in ../shared/data are not here")
def test_a_user_fills_in_the_form_and_reads_the_report(history, page, tmp_path):
    """It leaves pictures for docs/galaxy.md in its temporary folder."""
    own = History(history.client)
    history.client.histories.update_history(own.id, name="Reb1 ChIP-exo")
    own.dataset(YEAST / "sacCer3.fa.gz", "fasta.gz")
    own.dataset(YEAST / "Reb1.summits.bed", "bed")
    page.goto(f"{URL}/history/set_as_current?id={own.id}")
    page.goto(f"{URL}/?tool_id=motifsmith_discover")
    choose(page, "sequences", "Reb1")
    choose(page, "genome_from|source", "From the history")
    choose(page, "genome_from|dataset", "sacCer3")
    choose(page, "known_from|source", "JASPAR")
    choose(page, "known_from|taxon", "Fungi")
    page.locator("[id='form-element-sequences']").scroll_into_view_if_needed()
    page.screenshot(path=tmp_path / "form.png")
    page.locator("#execute").first.click()
    jobs = history.client.jobs
    (job,) = wait_for(lambda: jobs.get_jobs(history_id=own.id, tool_id="motifsmith_discover"), "the form's job")
    job = own.finished(job["id"])
    assert job["state"] == "ok", job["tool_stderr"]
    page.goto(f"{URL}/datasets/{job['outputs']['page']['id']}/preview")
    report = page.frame_locator("iframe[src*='display']")
    expect(report.locator("#motif-1")).to_contain_text("REB1", timeout=180_000)
    page.screenshot(path=tmp_path / "report.png")


def test_the_forms_of_the_later_questions_open_with_their_figures(page, tmp_path):
    for tool in ("enrich", "spacing", "activity", "variant_effect"):
        page.goto(f"{URL}/?tool_id=motifsmith_{tool}")
        expect(page.locator("[id='form-element-figures']")).to_contain_text("Figures for a paper", timeout=180_000)
        page.screenshot(path=tmp_path / f"{tool}.png")
