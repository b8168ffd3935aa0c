class: GalaxyWorkflow
label: "motifsmith: RNA, signal against control"
doc: The motifs that tell bound RNA from unbound, as from CLIP, and their sites by the trained models.
license: MIT
inputs:
  signal:
    type: data
    format: [fasta, fasta.gz]
    doc: The bound sequences.
  control:
    type: data
    format: [fasta, fasta.gz]
    doc: Unbound sequences, or those of a knock-down.
outputs:
  report: {outputSource: Discover/page}
  motifs: {outputSource: Discover/meme}
  sites: {outputSource: Decode/output}
steps:
  Discover:
    tool_id: motifsmith_discover
    doc: Train hidden Markov models that separate the two sets.
    in: {sequences: signal, control: control}
    state:
      rna: true
      method: discrover
      further: [json]
  Decode:
    tool_id: motifsmith_scan
    doc: Find each model's sites in the bound sequences.
    in: {sequences: signal, motifs: Discover/motifs_json}
    state:
      rna: true
      decode: viterbi
