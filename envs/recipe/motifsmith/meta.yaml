# Written by `make generate`. Do not edit.
package:
  name: motifsmith
  version: 0.3.0
source:
  path: ../../..
build:
  number: 0
  noarch: python
  script: python -m pip install . --no-deps --no-build-isolation
  run_exports:
  - '{{ pin_subpackage("motifsmith", max_pin="x.x") }}'
  entry_points:
  - motifsmith = motifsmith.cli:main
  - motifsmith-activity = motifsmith.cli:main
  - motifsmith-background-train = motifsmith.cli:main
  - motifsmith-cluster = motifsmith.cli:main
  - motifsmith-compare = motifsmith.cli:main
  - motifsmith-compile = motifsmith.cli:main
  - motifsmith-control = motifsmith.cli:main
  - motifsmith-discover = motifsmith.cli:main
  - motifsmith-enrich = motifsmith.cli:main
  - motifsmith-evaluate = motifsmith.cli:main
  - motifsmith-extend = motifsmith.cli:main
  - motifsmith-hmm-train = motifsmith.cli:main
  - motifsmith-init = motifsmith.cli:main
  - motifsmith-mask = motifsmith.cli:main
  - motifsmith-model-train = motifsmith.cli:main
  - motifsmith-prior = motifsmith.cli:main
  - motifsmith-refine = motifsmith.cli:main
  - motifsmith-regions = motifsmith.cli:main
  - motifsmith-report = motifsmith.cli:main
  - motifsmith-scan = motifsmith.cli:main
  - motifsmith-score = motifsmith.cli:main
  - motifsmith-seed = motifsmith.cli:main
  - motifsmith-significance = motifsmith.cli:main
  - motifsmith-simulate = motifsmith.cli:main
  - motifsmith-spacing = motifsmith.cli:main
  - motifsmith-variant-effect = motifsmith.cli:main
requirements:
  host:
  - python >=3.11
  - pip
  - hatchling >=1.27
  run:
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
test:
  imports:
  - motifsmith
  commands:
  - motifsmith init try
  - motifsmith discover try/config/example.fa -o try/found
about:
  summary: Find the DNA and RNA motifs that proteins bind
  license: MIT
  license_family: MIT
  license_file: LICENSE
