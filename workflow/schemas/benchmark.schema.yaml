$schema: https://json-schema.org/draft/2020-12/schema
description: The config of `snakemake benchmark`
type: object
additionalProperties: false
$comment: give datasets and methods, or experiments
anyOf:
  - required: [datasets]
  - required: [experiments]
dependentRequired:
  datasets: [methods]
  methods: [datasets]
$defs:
  name:
    type: string
    $comment: a name holds only letters, digits, _, . and -, and begins with a letter or digit
    pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"
  names:
    type: array
    items: {$ref: "#/$defs/name"}
    minItems: 1
    uniqueItems: true
properties:
  sources:
    description: The public files that data sets are drawn from.
    type: object
    additionalProperties: false
    required: [manifest]
    properties:
      manifest:
        description: A table of the files, with their addresses and checksums; see docs/evaluation.md.
        type: string
        minLength: 1
      mirror:
        description: An address or a folder that holds the files under the manifest's names, in place of their addresses.
        type: [string, "null"]
      known:
        description: For each sample, its motifs as identifiers of JASPAR or as IUPAC words.
        type: object
        additionalProperties: {$ref: "#/$defs/names"}
  database:
    description: Known motifs of any factor, or jaspar. A significant motif that is like none of them is a stray.
    type: string
    minLength: 1
  seeds:
    description: Each seed makes a new set of every simulated data set, and is the seed of every search on it.
    type: array
    items: {type: integer, minimum: 0}
    minItems: 1
    uniqueItems: true
    default: [1]
  threads:
    description: Threads for each search and experiment.
    type: integer
    minimum: 1
    default: 1
  datasets:
    type: object
    minProperties: 1
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      $comment: give either simulate or folder, or draw
      oneOf:
        - required: [simulate]
        - required: [folder]
        - required: [draw]
      properties:
        simulate:
          description: Options of `motifsmith simulate`, without -o, --name, --seed and --rna.
          type: string
        folder:
          description: A folder of sets with known answers, laid out as for `motifsmith evaluate --sets`.
          type: string
          minLength: 1
        draw:
          description: Sets to draw from the samples of `sources`.
          type: object
          additionalProperties: false
          required: [sets, size]
          properties:
            sets:
              description: Samples that each give a set, or for each set's name the samples that it pools.
              type: [array, object]
              if: {type: array}
              then: {$ref: "#/$defs/names"}
              minProperties: 1
              propertyNames: {$ref: "#/$defs/name"}
              additionalProperties: {$ref: "#/$defs/names"}
            size:
              description: Sequences to search, from each sample.
              type: integer
              minimum: 1
            test_size:
              description: Further sequences from each sample, which only the judging sees.
              type: integer
              minimum: 0
              default: 0
            length:
              description: The length of a genome's windows. Longer sequences are cut to this many bases in their middle.
              type: integer
              minimum: 1
              default: 101
            seed:
              description: The seed of the drawing.
              type: integer
              minimum: 0
              default: 1
        evidence:
          description: What the finders get beside the sequences, where a set has it.
          type: array
          items: {enum: [control, scores]}
          default: [control]
        n_motifs:
          description: Motifs to ask for and to judge. With null, each finder reports those that it deems significant.
          type: [integer, "null"]
          minimum: 1
          default: 1
        rna:
          description: The sequences are RNA, and only one strand counts.
          type: boolean
          default: false
  methods:
    type: object
    minProperties: 1
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      $comment: give either discover or command
      oneOf:
        - required: [discover]
        - required: [command]
      properties:
        discover:
          description: Options of `motifsmith discover`.
          type: string
        command:
          description: A shell command that reads {sequences} and writes {motifs}; see docs/evaluation.md.
          type: string
          minLength: 1
        needs:
          description: A program without which, on PATH, the method is left out with a warning.
          type: string
          minLength: 1
        may_fail:
          description: Count a failed run as one that found nothing, and go on.
          type: boolean
          default: false
  experiments:
    description: Parameters by experiment. To run one twice, add a hyphen and a label to its name.
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: [object, "null"]
