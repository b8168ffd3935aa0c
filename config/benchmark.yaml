# What `snakemake benchmark` runs. docs/evaluation.md describes every key.

seeds: [1, 2, 3]

datasets:
  # A clear motif in a tenth of the sequences.
  rare:
    simulate: --n-sequences 500 --length 100 --width 10 --bits 15 --share 0.1
  # A weak motif near the middle of the sequences.
  weak:
    simulate: --n-sequences 500 --length 200 --width 10 --bits 10 --share 0.4 --site-spread 20
  # A commoner motif lies in the controls too.
  decoy:
    simulate: --n-sequences 500 --length 100 --width 8 --bits 13 --share 0.3 --n-decoys 1 --decoy-share 0.7
    rna: true
  # Your own sets: NAME.fa, each with NAME.sites.bed or NAME.meme.
  # mine:
  #   folder: my_sets
  #   n_motifs: 3

methods:
  auto:
    discover: --method auto
  discrover:
    discover: --method discrover
  # Any other program that writes MEME's format:
  # streme:
  #   command: streme --p {sequences} [--n {control}] --{alphabet} [--nmotifs {n_motifs}] --seed {seed} --text > {motifs}

# The bundled experiments, with their usual parameters. Files and folders are your own; "needs" marks those without
# which an experiment does not run. Most take minutes.
# experiments:
#   # Accuracy on your own sets with known answers. Needs folder.
#   known_sets: {folder: my_sets, discover: --method auto, n_motifs: 1}
#   # Motifs reported where there is none.
#   false_alarms: {method: auto, sizes: [10, 50, 300, 2000, 10000], repeats: 25}
#   # Whether exactly the planted motifs are reported when some are rare. With peaks: FASTA, in shuffles of those.
#   cofactors: {method: auto, shares: [0.4, 0.15, 0.05], width: 10, bits: 15, repeats: 10}
#   # Whether p-values from null runs are uniform. With promoters: FASTA, in real sequence.
#   null_calibration: {method: em, sets: 200, sequences: 16, length: 200, null_runs: 50}
#   # Which first-tier score picks the planted motif. Needs promoters.
#   motif_scores: {promoters: promoters.fa, motifs: 100, sets_per_motif: 3}
#   # Discrover's basic and decoy experiments. With utrs: FASTA, its 3'UTR experiment too.
#   discrover_synthetic: {objectives: [mico, baum-welch], lengths: [20, 100, 1000], counts: [100, 1000, 10000]}
#   # The same, with rows for the published form, which is slower.
#   discrover_synthetic-published: {as_published: true, most_bases: 100000}
#   # Discrover's sites in more and more random sequence.
#   discrover_dilution: {word: NNUGUANAUANN, lengths: [0, 64, 128, 256, 512, 1024], objectives: [mico, mmie]}
#   # Whether aligned orthologues bring out a rare word.
#   conserved_sites: {method: xxmotif, word: TGACCTAG, sites: [8, 11], sets: 10}
#   # Whether a prior steers the search.
#   planted_priors: {methods: [grisotto, em], sets: 20, sequences: 50, length: 400}
#   # What each prior adds on real promoters. Needs data: a folder with cases.tsv, reference/ and the track.
#   promoter_priors: {data: my_data, track: genome/promoters.cons.txt.gz}
#   # What aligned orthologues add on real promoters. Needs data, as above.
#   aligned_promoters: {data: my_data, orthologs: genome/promoters.maf.gz, every: 1}
#   # The papers' main results, as published beside our tuned variants. Each needs data, a folder as above, or promoters.
#   yeast_orders: {data: my_data, orders: [0, 2, 5, 8], orthologs: genome/promoters.maf.gz, every: 1}
#   core_promoters: {promoters: core_promoters.fa, anchor: end}
#   ranked_sets: {data: my_data, orthologs: genome/promoters.maf.gz, every: 1}
#   grisotto_priors: {data: my_data, track: genome/promoters.cons.txt.gz, every: 1}
#   two_tiers: {promoters: promoters.fa, motifs: 100, null_runs: 50}
