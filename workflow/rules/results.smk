# Each sample's report, and the summary of all.

reporting = Jobs(CHAINS, Chain.report_with_notes, SEARCH)
whole = Jobs(CHAINS, Chain.gathering, WHOLE)


for variant in variants(CHAINS.values(), "discover", in_one_job=False):

    rule:
        name:
            f"sample_report{variant.suffix}"
        input:
            files=reporting.files,
        output:
            page=report(
                f"{RESULTS}/{{sample}}/report.html",
                category="Samples",
                labels={"sample": "{sample}", "content": "report"},
            ),
            matrices=report(
                f"{RESULTS}/{{sample}}/motifs.meme",
                category="Samples",
                labels={"sample": "{sample}", "content": "matrices"},
            ),
            motifs=f"{RESULTS}/{{sample}}/motifs.json",
            table=f"{RESULTS}/{{sample}}/motifs.tsv",
            sites=f"{RESULTS}/{{sample}}/sites.bed",
            further=further(variant),
        log:
            f"{LOGS}/report.log",
        wildcard_constraints:
            sample=one_of(variant.samples),
        group:
            last_group
        conda:
            "../../envs/motifsmith.yaml"
        threads: 1
        resources:
            mem_mb=reporting.mem_mb,
            runtime=reporting.runtime,
        params:
            **reporting.params,
            folder=subpath(output.page, parent=True),
        shell:
            "motifsmith-report {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}; "
            "touch {log:q} {output.further:q}"


# One job merges the motifs of a sample's groups, or runs any other tool of the sheet that writes a folder.
for tool, variant in [
    (tool, variant)
    for tool in SHEET_TOOLS
    if SHEET_TOOLS[tool].outputs
    for variant in variants(CHAINS.values(), tool, True, named=["report.html"])
]:

    rule:
        name:
            f"{'discover_groups' if tool == 'discover' else tool.replace('-', '_')}{variant.suffix}"
        input:
            files=whole.files,
        output:
            page=report(
                f"{RESULTS}/{{sample}}/report.html",
                category="Samples",
                labels={"sample": "{sample}", "content": "report"},
            ),
            further=further(variant),
        log:
            f"{LOGS}/{tool}.log",
        wildcard_constraints:
            sample=one_of(variant.samples),
        conda:
            "../../envs/motifsmith.yaml"
        threads: SETTINGS.threads
        resources:
            mem_mb=whole.mem_mb,
            runtime=whole.runtime,
        params:
            **whole.params,
            tool=tool,
            folder=subpath(output.page, parent=True),
        shell:
            "motifsmith {params.tool} {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}; "
            "touch {log:q} {output.further:q}"


rule summary:
    input:
        motifs=summarised(0),
        tables=summarised(1),
    output:
        page=report(
            f"{RESULTS}/summary.html",
            category="All samples",
            labels={"content": "page"},
        ),
        table=report(
            f"{RESULTS}/summary.tsv",
            category="All samples",
            labels={"content": "table"},
        ),
        families=f"{RESULTS}/summary_families.tsv",
    log:
        f"{SHARED}/logs/summary.log",
    localrule: True
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        samples=[
            (name, chain.sample.description)
            for name, chain in CHAINS.items()
            if SHEET_TOOLS[chain.sample.tool].summarised
        ],
        others=[
            (name, chain.sample.description, chain.sample.tool)
            for name, chain in CHAINS.items()
            if not SHEET_TOOLS[chain.sample.tool].summarised
        ],
    script:
        "../scripts/summary.py"
