# The public benchmark, which docs/evaluation.md describes:
#   snakemake benchmark --cores 2 --config benchmark=config/public.yaml

sources:
  manifest: config/public_sources.tsv
  # Without the network, name an address or a folder that holds the manifest's files.
  mirror: null
  # Only the judging sees these. The matrices are JASPAR's (CC BY 4.0), and the words are model-labelled.
  known:
    ARID3A: [MA0151.1]
    CTCF: [MA0139.2]
    CTCFL: [MA1102.3, MA0139.2]
    ELK1: [MA0028.3]
    FOXA1: [MA0148.5]
    FOXM1: [MA2469.1]
    GABPA: [MA0062.4]
    GATA3: [MA0037.5]
    MYC: [MA0147.4, MA0059.2]
    REST: [MA0138.3]
    SP1: [MA0079.5]
    SRF: [MA0083.3]
    STAT3: [MA0144.3]
    TBP: [MA0108.3]
    TCF12: [MA0521.3, MA1648.2]
    TEAD4: [MA0809.3]
    USF1: [MA0093.4]
    USF2: [MA0526.5]
    YY1: [MA0095.4]
    ZBTB7A: [MA0750.4]
    ZNF143: [MA0088.3]
    HNRNPC: [UUUUU]
    HNRNPL: [ACACA, CACAC]
    LIN28B: [GGAGA]
    NOVA2: [YCAYY]
    PCBP1: [CCWWHCC, CCCCC]
    PTBP1: [UCUUC, CUCUCU]
    PUM2: [UGUANAUA]
    QKI: [ACUAAY]
    RBFOX2: [UGCAUG]
    SRSF1: [GGAGGA, GAAGAA]

database: jaspar

datasets:
  # Peaks of any strength, from one factor.
  chip:
    n_motifs: 3
    draw:
      size: 500
      test_size: 1000
      sets: [ARID3A, CTCFL, ELK1, FOXA1, FOXM1, GABPA, GATA3, MYC, REST, SP1, SRF, TBP, TCF12, TEAD4, USF1, USF2, YY1,
             ZBTB7A, ZNF143]
  # These two files hold only 500 strong peaks. CTCF's motifs are tried on its variants.
  chip_strong:
    n_motifs: 3
    draw: {size: 490, sets: [CTCF, STAT3]}
  # Peaks of several factors, none of which shares a motif with another.
  pools:
    n_motifs: null
    draw:
      size: 200
      test_size: 200
      sets:
        of_4: [GATA3, REST, TEAD4, USF1]
        of_6: [CTCFL, FOXA1, GABPA, MYC, SRF, YY1]
        of_10: [CTCFL, FOXA1, GABPA, GATA3, REST, SRF, TEAD4, USF2, YY1, ZNF143]
  # CLIP sites against unbound sequences.
  rna:
    rna: true
    n_motifs: 3
    draw:
      size: 500
      test_size: 1000
      sets: [HNRNPC, HNRNPL, LIN28B, NOVA2, PCBP1, PTBP1, PUM2, QKI, RBFOX2, SRSF1]
  # Random windows of the genome against other such windows: there is nothing to find.
  windows:
    n_motifs: 3
    draw:
      size: 500
      sets: {a: [hg38], b: [hg38], c: [hg38], d: [hg38], e: [hg38], f: [hg38], g: [hg38], h: [hg38], i: [hg38], j: [hg38]}

methods:
  motifsmith:
    discover: --method auto
  streme:
    needs: streme
    command: streme --p {sequences} [--n {control}] --{alphabet} [--nmotifs {n_motifs}] --text > {motifs}
  # HOMER needs a control, so it gets shuffles where a set has none. It gives no E-values, and its own line for a real
  # motif is p < 1e-12, so awk writes its motifs in MEME's format with E = 0.05 p / 1e-12.
  homer:
    needs: homer2
    command: |
      [cp {control} unbound.fa]
      test -e unbound.fa || {python} -m motifsmith control {sequences} --kmer 2 -o unbound.fa
      strand=both; test {alphabet} = dna || strand=+
      homer2 denovo -i {sequences} -b unbound.fa -len 10 -strand $strand [-S {n_motifs}] -o homer.txt
      awk 'BEGIN { print "MEME version 4" }
           /^>/ { print "\nMOTIF", $2; print "letter-probability matrix: E=", 5e10 * exp($4 < -700 ? -700 : $4); next }
           { print }' homer.txt > {motifs}
