# Written by `make generate`. Do not edit.
channels:
- local
- conda-forge
- bioconda
- nodefaults
dependencies:
- python >=3.11
- biopython >=1.85
- python-isal >=1.7
- jinja2 >=3.1
- jsonschema >=4.18
- markupsafe >=2.1
- matplotlib-base >=3.9
- numba >=0.68
- numpy >=2.1
- openpyxl >=3.1
- pybigtools >=0.2
- pygments >=2.15
- pyjaspar >=3.0
- pysam >=0.22
- pyyaml >=6.0
- scipy >=1.14
- snakemake-minimal >=9.27
- motifsmith =0.3.0
