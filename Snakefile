# The workflow is in workflow/. Snakemake takes no default target from an included file, hence the rule.


include: "workflow/Snakefile"


rule all_samples:
    default_target: True
    input:
        rules.all.input,
