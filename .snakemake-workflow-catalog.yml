usage:
  mandatory-flags:
    desc: >
      Install motifsmith into the Python that runs Snakemake, with `pip install .` in a clone. For conda environments,
      first build its package as docs/workflow.md says.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
