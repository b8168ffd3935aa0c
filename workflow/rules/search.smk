# The stages of every method, the two tiers of significance, and the searches of groups.

null_sharing = Jobs(CHAINS, Chain.null_share, SEARCH)
assessing = Jobs(CHAINS, Chain.significance, SEARCH)
group_sharing = Jobs(CHAINS, Chain.group_share, WHOLE)


# seed, extend, refine and hmm_train. Each sample goes through the stages of its own method.
for stage in sorted(set().union(*STAGES.values())):
    searching = Jobs(CHAINS, partial(Chain.stage, stage=stage), SEARCH)

    rule:
        name:
            stage.replace("-", "_")
        input:
            files=searching.files,
            compiled=compiled,
        output:
            f"{STEPS}/{stage}.json",
        log:
            f"{LOGS}/{stage}.log",
        group:
            "search"
        conda:
            "../../envs/motifsmith.yaml"
        threads: SETTINGS.threads
        resources:
            mem_mb=searching.mem_mb,
            runtime=searching.runtime,
        params:
            **searching.params,
            tool=f"motifsmith-{stage}",
        shell:
            "echo 'threads: {threads}' > {log:q}; "
            "{params.tool} {params.arguments:q} --threads {threads} -o {output:q} 2>&1 | tee -a {log:q}"


rule null_runs:
    input:
        files=null_sharing.files,
    output:
        f"{STEPS}/null/{{share}}.json",
    log:
        f"{LOGS}/null_{{share}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=null_sharing.mem_mb,
        runtime=null_sharing.runtime,
    params:
        **null_sharing.params,
    shell:
        "motifsmith-significance {params.arguments:q} --threads {threads} -o {output:q} 2>&1 | tee {log:q}"


rule significance:
    input:
        files=assessing.files,
    output:
        f"{STEPS}/significance.json",
    log:
        f"{LOGS}/significance.log",
    group:
        last_group
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=assessing.mem_mb,
        runtime=assessing.runtime,
    params:
        **assessing.params,
    shell:
        "motifsmith-significance {params.arguments:q} --threads {threads} -o {output:q} 2>&1 | tee {log:q}"


rule group_share:
    input:
        files=group_sharing.files,
        compiled=compiled,
    output:
        f"{STEPS}/groups/{{part}}/share.json",
    log:
        f"{LOGS}/groups_{{part}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: SETTINGS.threads
    resources:
        mem_mb=group_sharing.mem_mb,
        runtime=group_sharing.runtime,
    params:
        **group_sharing.params,
        folder=subpath(output[0], parent=True),
    shell:
        "motifsmith-discover {params.arguments:q} --threads {threads} -o {params.folder:q} 2>&1 | tee {log:q}"
