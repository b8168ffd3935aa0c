"""The stages of each method, in order. `pipeline`, the Snakemake rules and Galaxy all follow this table."""

# Every method then ends with `significance`.
STAGES = {
    "auto": ("seed", "refine"),
    "xxmotif": ("seed", "extend", "refine"),
    "discrover": ("seed", "hmm-train"),
    "cermit": ("seed", "extend", "refine"),
    "grisotto": ("seed", "extend"),
    "em": ("seed", "refine"),
}

# Searches of null sets by default. Methods with 0 have an E-value of their own.
NULL_RUNS = {"auto": 0, "xxmotif": 0, "em": 50, "discrover": 0, "cermit": 50, "grisotto": 50}

# The evidence that a method's search takes, beside controls, by option. The report shows scores in any case.
EVIDENCE = {
    "auto": ("scores", "prior", "orthologs"),
    "xxmotif": ("orthologs",),
    "em": ("prior",),
    "discrover": ("contrast",),
    "cermit": ("scores", "orthologs"),
    "grisotto": ("scores", "prior", "orthologs"),
}
