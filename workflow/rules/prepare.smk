# From a sample's files to masked sequences and their background.

cutting = Jobs(CHAINS, Chain.regions, CUT)
masking = Jobs(CHAINS, Chain.mask, PASS)
training = Jobs(CHAINS, Chain.background_train, PASS)


# A tiny search fills the compile cache, so that the samples' jobs do not all compile at once.
rule compile:
    output:
        directory(f"{SHARED}/compiled/{{method}}"),
    log:
        f"{SHARED}/logs/compile_{{method}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 2000 * attempt,
        runtime=lambda wildcards, attempt: 15 * attempt,
    params:
        null_runs=lambda wildcards: min(NULL_RUNS[wildcards.method], 2),
    shell:
        "(motifsmith-simulate --n-sequences 60 --length 60 --share 0.8 -o {output:q} && cd {output:q} &&"
        " motifsmith-discover simulated.fa --control simulated.control.fa --scores simulated.scores.tsv"
        " --method {wildcards.method} --null-runs {params.null_runs} --threads 1 -o found) > {log:q} 2>&1"


# A rule has a fixed number of outputs, so there is one for each number of control sets in the sheet.
for n_sets, names in samples_by_control_sets().items():

    rule:
        name:
            f"regions_with_{n_sets}_controls" if n_sets else "regions"
        input:
            files=cutting.files,
            compiled=compiled,
        output:
            sequences=f"{STEPS}/regions/sequences.fa",
            scores=f"{STEPS}/regions/scores.tsv",
            notes=f"{STEPS}/regions/notes.txt",
            controls=[f"{STEPS}/regions/control_{n + 1}.fa" for n in range(n_sets)],
        log:
            f"{LOGS}/regions.log",
        wildcard_constraints:
            sample=one_of(names),
        conda:
            "../../envs/motifsmith.yaml"
        threads: 1
        resources:
            mem_mb=cutting.mem_mb,
            runtime=cutting.runtime,
        params:
            **cutting.params,
            controls=lambda wildcards, output: [
                f"--control-output={each}" for each in output.controls
            ],
        shell:
            "motifsmith-regions {params.arguments:q} -o {output.sequences:q} --scores-output {output.scores:q}"
            " --notes-output {output.notes:q} {params.controls:q} 2>&1 | tee {log:q}"


rule mask:
    input:
        files=masking.files,
        compiled=compiled,
    output:
        f"{STEPS}/masked/{{name}}.fa",
    log:
        f"{LOGS}/mask_{{name}}.log",
    group:
        "search"
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=masking.mem_mb,
        runtime=masking.runtime,
    params:
        **masking.params,
    shell:
        "motifsmith-mask {params.arguments:q} -o {output:q} 2>&1 | tee {log:q}"


rule background_train:
    input:
        files=training.files,
        compiled=compiled,
    output:
        f"{STEPS}/background.txt",
    log:
        f"{LOGS}/background-train.log",
    group:
        "search"
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=training.mem_mb,
        runtime=training.runtime,
    params:
        **training.params,
    shell:
        "motifsmith-background-train {params.arguments:q} -o {output:q} 2>&1 | tee {log:q}"
