# Written by `make generate`. Do not edit.
$schema: https://json-schema.org/draft/2020-12/schema
title: A row of the sample sheet
type: object
additionalProperties: false
properties:
  sample:
    description: a name, which becomes a folder
    type: string
  tool:
    description: what to run
    type: string
    enum:
    - activity
    - discover
    - enrich
    - score
    - spacing
    - variant-effect
    default: discover
  motifs:
    description: motifs to fit to the sample, in place of a search
    type: string
  description:
    description: free text for the summary page
    type: string
  mask:
    description: hide repeats and copies from the search, as the tool `mask` does
    type: boolean
    default: true
  sequences:
    description: the sequences, as FASTA; - is standard input
    type: string
  rna:
    description: 'the sequences are RNA: use one strand, and write U'
    type: boolean
    default: false
  one_strand:
    description: use only the strand as written, for DNA too
    type: boolean
    default: false
  mask_lower_case:
    description: 'read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so'
    type: boolean
    default: false
  control:
    description: sequences without the motif
    type:
    - string
    - array
    items:
      type: string
  contrast:
    description: 'for discrover, a replicate or another experiment: its conditions, the most bound first. One file alone is
      set against its shuffles'
    type:
    - string
    - array
    items:
      type: string
  scores:
    description: a table with a number for each sequence, by name
    type: string
  score_column:
    description: the column of the table or peak file that holds the scores, by its name or its number from 1
    type: string
  score_kind:
    description: 'what the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes
      without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the
      column''s name'
    type: string
    enum:
    - auto
    - plain
    - p-value
    - log10-p
    - density
    - ratio
    - absolute
    - rank
    default: auto
  low_is_bound:
    description: low scores mean bound; p-values and ranks need no such flag
    type: boolean
    default: false
  direction:
    description: 'in a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column
      names p-values'
    type: string
    enum:
    - up
    - down
    - both
  all_bound:
    description: 'even the sequences with low scores are bound, as peaks are: weigh them by score, and do not take them as
      controls. Implied by --genome, except with --open-chromatin or --ensemble'
    type: boolean
    default: false
  prior:
    description: where sites are likely, as the tool `prior` or MEME's psp-gen writes it
    type:
    - string
    - array
    items:
      type: string
  prior_weight:
    description: how much each prior counts against the others, in order; by default equally
    type:
    - number
    - array
    minimum: 0
    maximum: 1000000.0
    items:
      type: number
      minimum: 0
      maximum: 1000000.0
  orthologs:
    description: 'the same regions in other species: MAF, or FASTA in which each sequence is followed by its orthologues,
      aligned or not'
    type: string
  control_orthologs:
    description: aligned orthologues of the controls, on which xxmotif then calibrates conservation
    type: string
  background:
    description: a background file, or 'uniform'; by default one is trained on the controls, or else on the input
    type: string
  order:
    description: order of the Markov background; by default, what suits the method and the data
    type: integer
    minimum: 0
    maximum: 8
  min_width:
    description: fewest columns; by default the method's
    type: integer
    minimum: 3
    maximum: 30
  max_width:
    description: most columns; by default the method's
    type: integer
    minimum: 3
    maximum: 30
  model:
    anyOf:
    - description: 'sites in a sequence: one (oops), zero or one (zoops), or any number (mops; xxmotif only)'
      type: string
      enum:
      - oops
      - zoops
      - mops
      default: zoops
    - description: the model.json that discover, report or model-train wrote, in place of --motifs
      type: string
    - description: the model.json that discover, report or model-train wrote
      type: string
  max_bases:
    description: the most bases that auto searches, at about 15 bytes each; of more it takes a sample, or the best
    type: integer
    minimum: 1000
    default: 250000000
  fit:
    description: end by fitting each matrix to the scores or the controls; by default, with --method auto on scores alone
    type: string
    enum:
    - auto
    - always
    - never
    default: auto
  method:
    description: how to search
    type: string
    enum:
    - auto
    - xxmotif
    - discrover
    - cermit
    - grisotto
    - em
    default: auto
  more_sequences:
    description: a further input of the same kind. Each file is then a group, named after it. At the shell, further inputs
      may simply follow the first
    type:
    - string
    - array
    items:
      type: string
  groups:
    description: a table with a label for each sequence, by name, such as its cluster or cell type; or a table of markers,
      or GMT. Each group is set against the others
    type: string
  group_column:
    description: 'the column that holds the labels, by its name or its number from 1: of the groups'' table or, without one,
      of the input'
    type: string
  genome:
    description: the genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage
    type: string
  input_kind:
    description: what the input holds; auto tells all apart but reads in BED, which look like peaks
    type: string
    enum:
    - auto
    - peaks
    - reads
    - coverage
    - genes
    default: auto
  region_width:
    description: bases to take around each summit, or middle; 0 takes whole peaks. By default 101 where there is a summit,
      and otherwise the whole peak
    type: integer
    minimum: 0
    maximum: 100000
  merge:
    description: join regions that overlap, so that no site counts twice
    type: boolean
    default: true
  top:
    description: keep this many peaks or genes with the best scores; by default all of a peak file, and 5000 from reads, coverage
      and each experiment of an ensemble
    type: integer
    minimum: 1
  blacklist:
    description: drop the regions that touch these
    type: string
  open_chromatin:
    description: search these regions, each scored by the input's peaks or reads in it
    type: string
  ensemble:
    description: 'peaks of another experiment: search the top peaks of all, each scored by the input'
    type:
    - string
    - array
    items:
      type: string
  bandwidth:
    description: standard deviation, in bases, of the kernel that smooths reads and coverage
    type: integer
    minimum: 1
    maximum: 1000
    default: 50
  fragment_length:
    description: extend each read to this length from its 5' end; by default a pair of DNA counts as its fragment, and any
      other read as aligned
    type: integer
    minimum: 1
    maximum: 10000
  min_mapq:
    description: leave out reads in BAM of a lower mapping quality; by default 10, and 0 with --read-filters
    type: integer
    minimum: 0
    maximum: 255
  read_filters:
    description: 'cERMIT''s filters: leave out reads with over four alignments and pile-ups on one base, and count at most
      five reads at a base'
    type: boolean
    default: false
  library_strand:
    description: whether a single read, or the first of a pair, has the RNA's strand (forward) or the other one (reverse,
      as with dUTP); by default forward for single reads and reverse for pairs, as in eCLIP
    type: string
    enum:
    - forward
    - reverse
  max_fdr:
    description: of a table of fold changes, search the rows that changed at this FDR, against the other rows; by default
      0.05 for genes and for groups, while peaks are otherwise all ranked
    type: number
    minimum: 0
    maximum: 1
  only_group:
    description: of an input that holds several groups or comparisons, take this one alone
    type: string
  no_all_bound:
    description: the rows with low scores are not bound, so they serve as controls; see --all-bound
    type: boolean
    default: false
  genome_controls:
    description: draw controls from the genome where none are given; by default for peaks, reads and coverage. They match
      the regions in length, G-C content and CpG
    type: boolean
  layout:
    description: the layout of the input; auto tells it from the content
    type: string
    enum:
    - auto
    - bed
    - bed12
    - narrowpeak
    - broadpeak
    - gappedpeak
    - gff
    - saf
    - names
    - table
    - macs
    - seacr
    - idr
    - homer
    - clipper
    - pureclip
    - bioconductor
    default: auto
  summit_column:
    description: the column with each summit, as a position or an offset from the start, by its name or its number from 1
    type: string
  origin:
    description: what the input's starts count from; by default as its layout has it
    type: integer
    minimum: 0
    maximum: 1
  gene_part:
    description: what to take of each gene; by default the promoter, and with --rna the 3'UTR
    type: string
    enum:
    - promoter
    - 5utr
    - 3utr
    - transcript
  promoter_rule:
    description: promoters as in bacteria (300 bases, shared by an operon), in compact genomes such as yeast's (800), or in
      sparse ones (500, and 100 after the start); by default as suits the density of coding genes
    type: string
    enum:
    - bacterial
    - compact
    - sparse
  upstream:
    description: bases of promoter before the gene's start; by default as --promoter-rule has it
    type: integer
    minimum: 0
    maximum: 100000
  downstream:
    description: bases of promoter after the gene's start; by default as --promoter-rule has it
    type: integer
    minimum: 0
    maximum: 100000
  stop_at_genes:
    description: end a promoter where the neighbouring gene begins
    type: boolean
    default: true
  name_column:
    description: the input's column of genes, by its name or its number from 1; by default the one that names the most
    type: string
  name_kind:
    description: 'match the input''s names only to this kind: identifier, symbol, or an attribute or database of the annotation,
      such as locus_tag or HGNC; by default to any, but numbers only to Entrez identifiers'
    type: string
  annotation:
    description: the genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes,
      and the results name each site's gene
    type: string
  expressed:
    description: a list or table of the genes that your cells express. Only those are listed as the factors of known motifs,
      and a list of genes takes its control from them
    type: string
  figures:
    description: also save each logo and plot for a paper, in figures/, with its numbers in a table beside it
    type: string
    enum:
    - svg
    - pdf
    - png
  genomic_names:
    description: 'names are chr:start-end, as bedtools writes them: give sites in genome coordinates'
    type: boolean
    default: false
  png:
    description: also draw the logos in logos.png, for viewers that do not show HTML
    type: boolean
    default: false
  known:
    description: 'known motifs to compare with: a motif file, ''jaspar'', or a group of it such as ''jaspar:vertebrates'''
    type: string
  known_id:
    description: use only the known motifs with this identifier, name or factor
    type:
    - string
    - array
    items:
      type: string
  train_model:
    description: train a model that predicts binding, and write it as model.json
    type: boolean
    default: true
  family_similarity:
    description: the mean cosine between matrices from which they form a family; higher gives more families
    type: number
    minimum: 0.3
    maximum: 1
    default: 0.7
  n_motifs:
    description: report this many motifs whatever their E-value; by default, those with E < 0.05
    type: integer
    minimum: 1
    maximum: 100
  keep_repeats:
    description: let diverged repeats, such as Alu and poly-A, be motifs; by default they are set apart
    type: boolean
    default: false
  seed:
    description: seed of the random numbers
    type: integer
    minimum: 0
    default: 1
  null_runs:
    description: searches of null sets that E-values come from; 0 skips them. By default 50 for em, cermit and grisotto, and
      0 for the methods that compute E-values
    type: integer
    minimum: 0
    maximum: 100000
  tier_one:
    description: add a table of rank tests that compare each motif's sites with a null
    type: boolean
    default: false
  merge_threshold:
    description: 'share of sites that similar motifs must have in common to be merged: 20% of the rarer motif''s (low), 40%
      of the rarer motif''s (medium) or 40% of each motif''s (high, which keeps the most variants); by default medium, and
      high with --as-published'
    type: string
    enum:
    - low
    - medium
    - high
  anchor:
    description: favour motifs that keep their distance from this point of the sequences, such as a start site or a peak's
      summit; by default position is ignored
    type: string
    enum:
    - start
    - end
    - centre
  em_score:
    description: 'what chooses among widths and numbers of sites: MEME''s E-value, a test against null sequences, or 3-gamma,
      from 50 searches of null sets, which then stand in for --null-runs. By default selective-mhg for zoops, and for oops
      e-value, or selective-mw with --as-published'
    type: string
    enum:
    - e-value
    - mw
    - tmw
    - fisher
    - mhg
    - sign
    - msign
    - selective-mw
    - selective-tmw
    - selective-fisher
    - selective-mhg
    - selective-sign
    - selective-msign
    - 3-gamma
  objective:
    description: what training raises; mcc, dlogl and dfreq need two conditions, and baum-welch ignores the controls
    type: string
    enum:
    - mico
    - mmie
    - mcc
    - dlogl
    - dfreq
    - baum-welch
    default: mico
  widths:
    description: widths of the seed words, such as 5,8-10; the motifs stay between the least and the greatest
    type: string
  word:
    description: start from this word, such as UGUANAUA, and search for others only with --widths; a - marks a gap of variable
      length
    type:
    - string
    - array
    items:
      type: string
  seed_rounds:
    description: seeds to find for each width; by default two more than --n-motifs, or else 6 and then more for as long as
      they are significant. 3 with --as-published
    type: integer
    minimum: 1
    maximum: 200
  max_gap:
    description: look in each motif for a gap of variable length, of up to this many bases
    type: integer
    minimum: 1
    maximum: 10
  set_score:
    description: 'how to score the sequences that hold a word: by the tail probability of their evidence, allowing for their
      length and G-C content and for the word''s complexity, or by the paper''s plain z-score; by default tail, and z with
      --as-published'
    type: string
    enum:
    - tail
    - z
  evidence_threshold:
    description: count only evidence above this value, and the rest as 0
    type: number
  min_set_size:
    description: fewest sequences that a word must occur in; by default 5, and 20 with --as-published
    type: integer
    minimum: 1
  max_set_share:
    description: largest share that a word may occur in; by default 1, and 0.15 with --as-published
    type: number
    minimum: 0.001
    maximum: 1.0
  score_word:
    description: also give the paper's J of this word, such as a microRNA's seed match
    type:
    - string
    - array
    items:
      type: string
  quorum:
    description: seed with just the words that this percentage of the sequences hold; by default it is tuned
    type: number
    minimum: 0
    maximum: 100
  mismatches:
    description: seed with just the words that the quorum holds within this many mismatches; by default it is tuned
    type: integer
    minimum: 0
    maximum: 3
  prior_strength:
    description: 'how much the priors count against the match to the word: (1 - lambda) / lambda in the BIS score. By default
      1; with --as-published 10.5 for one prior and 20 for several'
    type: number
    minimum: 0
    maximum: 20
  word_alphabet:
    description: 'the symbols of a word: the four bases, or all IUPAC symbols; by default iupac, and plain with --as-published'
    type: string
    enum:
    - plain
    - iupac
  control_weight:
    description: weight of the prior that is made from the controls; by default 1 without --prior, and 0 with it
    type: number
    minimum: 0
    maximum: 1000000.0
  as_published:
    description: run the algorithm and settings of the method's paper, not our tuned variant; it is slower, and options that
      you give still hold. Not for auto
    type: boolean
    default: false
  matrix:
    description: 'peaks or genes by samples or cells: a table, featureCounts'' output, 10x''s folder or its matrix.mtx, or
      .h5ad. Without it, the input is the matrix, and its rows name places or genes of the genome'
    type: string
  features:
    description: the names of Matrix Market's rows, where they do not lie beside it
    type: string
  barcodes:
    description: the names of Matrix Market's columns, where they do not lie beside it
    type: string
  values:
    description: 'what the matrix holds: counts, which may be normalised, or logarithms. auto takes it for logarithms if a
      value is negative, or if there are fractions and nothing reaches 25'
    type: string
    enum:
    - auto
    - counts
    - logs
    default: auto
  value:
    description: 'what a cell holds: ln of the mean odds of the windows (occupancy), the best window''s score in bits or its
      p-value, or the number of sites'
    type: string
    enum:
    - occupancy
    - best-score
    - best-p-value
    - sites
    default: occupancy
  p_value:
    description: a site is a window with a p-value up to this
    type: number
    minimum: 1.0e-30
    maximum: 1
    default: 0.0001
  motif_id:
    description: use only the motifs with this identifier, name or factor; commas part several
    type:
    - string
    - array
    items:
      type: string
  widest_gap:
    description: count pairs with up to this many bases between them
    type: integer
    minimum: 15
    maximum: 1000
    default: 60
  weak_partners:
    description: also try every word of 3 to 5 bases beside each motif's sites, as discover does
    type: boolean
    default: false
  flank:
    description: bases on either side of a change; by default half the length that the model was trained on, 35 to 500
    type: integer
    minimum: 1
    maximum: 5000
  write_vcf:
    description: also write the VCF again, with the effects as INFO fields
    type: boolean
    default: false
required:
- sample
- sequences
