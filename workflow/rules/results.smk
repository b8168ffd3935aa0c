# Each sample's report, and the summary of all.

reporting = Jobs(CHAINS, Chain.report_with_notes, SEARCH)
whole = Jobs(CHAINS, Chain.whole, WHOLE)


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


for variant in variants(CHAINS.values(), "discover", in_one_job=True):

    rule:
        name:
            f"discover_groups{variant.suffix}"
        input:
            files=whole.files,
        output:
            page=report(
                f"{RESULTS}/{{sample}}/report.html",
                category="Samples",
                labels={"sample": "{sample}", "content": "report"},
            ),
            matrices=f"{RESULTS}/{{sample}}/motifs.meme",
            motifs=f"{RESULTS}/{{sample}}/motifs.json",
            table=f"{RESULTS}/{{sample}}/motifs.tsv",
            sites=f"{RESULTS}/{{sample}}/sites.bed",
            further=further(variant),
        log:
            f"{LOGS}/discover.log",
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
            folder=subpath(output.page, parent=True),
        shell:
            "motifsmith discover {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}; "
            "touch {log:q} {output.further:q}"


for variant in variants(CHAINS.values(), "enrich", in_one_job=True):

    rule:
        name:
            f"enrich{variant.suffix}"
        input:
            files=whole.files,
        output:
            page=report(
                f"{RESULTS}/{{sample}}/report.html",
                category="Samples",
                labels={"sample": "{sample}", "content": "report"},
            ),
            families=f"{RESULTS}/{{sample}}/families.tsv",
            table=f"{RESULTS}/{{sample}}/enrichment.tsv",
            matrices=f"{RESULTS}/{{sample}}/enriched.meme",
            further=further(variant),
        log:
            f"{LOGS}/enrich.log",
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
            folder=subpath(output.page, parent=True),
        shell:
            "motifsmith enrich {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}; "
            "touch {log:q} {output.further:q}"


rule summary:
    input:
        motifs=of_each_sample("motifs.json", "enriched.meme"),
        tables=of_each_sample("motifs.tsv", "families.tsv"),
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
        samples=[(name, chain.sample.description) for name, chain in CHAINS.items()],
    script:
        "../scripts/summary.py"
