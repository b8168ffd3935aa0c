# Find the motifs of every sample in the sheet. config/README.md says how to set it up.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/config.smk"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/prepare.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/benchmark.smk"


rule all:
    default_target: True
    input:
        f"{RESULTS}/summary.html",
        expand(f"{RESULTS}/{{sample}}/report.html", sample=CHAINS),
