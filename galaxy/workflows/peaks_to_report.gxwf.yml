class: GalaxyWorkflow
label: "motifsmith: peaks to report"
doc: From ChIP-seq peaks and a genome to motifs, their nearest known motifs, and their sites in the genome.
license: MIT
inputs:
  peaks:
    type: data
    format: [bed, encodepeak, interval, tabular]
    doc: The peaks, as BED or narrowPeak.
  genome:
    type: data
    format: [fasta, fasta.gz, twobit]
    doc: The genome that the peaks were called on.
outputs:
  report: {outputSource: Discover/page}
  table: {outputSource: Discover/table}
  sites: {outputSource: Discover/sites}
steps:
  Regions:
    tool_id: motifsmith_regions
    doc: Cut the sequences around the peaks, keep their scores, and draw controls from the genome.
    in: {sequences: peaks, genome_from|dataset: genome}
    state:
      genome_from: {source: history}
  Discover:
    tool_id: motifsmith_discover
    doc: Find motifs, and compare them with JASPAR's.
    in: {sequences: Regions/output, scores: Regions/region_scores, control: Regions/controls}
    state:
      known_from: {source: jaspar, taxon: "jaspar:vertebrates"}
      evidence_options: {all_bound: true}
      report_options: {genomic_names: true}
