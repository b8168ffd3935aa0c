# Applying a model or motifs: `score`, and the shares of a large VCF, which the rule `variant_effect` gathers.

scoring = Jobs(CHAINS, Chain.whole, WHOLE)
variant_sharing = Jobs(CHAINS, Chain.variant_share, WHOLE)
SCORED = one_of(name for name, chain in CHAINS.items() if chain.sample.tool == "score")


rule score:
    input:
        files=scoring.files,
    output:
        f"{RESULTS}/{{sample}}/scores.tsv",
    log:
        f"{LOGS}/score.log",
    wildcard_constraints:
        sample=SCORED,
    conda:
        "../../envs/motifsmith.yaml"
    threads: SETTINGS.threads
    resources:
        mem_mb=scoring.mem_mb,
        runtime=scoring.runtime,
    params:
        **scoring.params,
    shell:
        "motifsmith-score {params.arguments:q} --threads {threads} -o {output:q} 2>&1 | tee {log:q}"


# The track is large, so it is made only if it is named as a target.
rule contributions:
    input:
        files=scoring.files,
    output:
        f"{RESULTS}/{{sample}}/contributions.bedgraph",
    log:
        f"{LOGS}/contributions.log",
    wildcard_constraints:
        sample=SCORED,
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=scoring.mem_mb,
        runtime=scoring.runtime,
    params:
        **scoring.params,
    shell:
        "motifsmith-score {params.arguments:q} --threads {threads} --contributions-output {output:q} -o /dev/null "
        "2>&1 | tee {log:q}"


rule variant_share:
    input:
        files=variant_sharing.files,
    output:
        temp(f"{STEPS}/shares/{{part}}/share.bin"),
    log:
        f"{LOGS}/share_{{part}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=variant_sharing.mem_mb,
        runtime=variant_sharing.runtime,
    params:
        **variant_sharing.params,
        folder=subpath(output[0], parent=True),
    shell:
        "motifsmith variant-effect {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}"
