<!-- Written by `make generate`. Do not edit. -->
<macros>
    <token name="@TOOL_VERSION@">0.3.0</token>
    <xml name="input_options">
        <section name="input_options" title="Advanced: Input">
            <param argument="--mask" type="boolean" truevalue="" falsevalue="--no-mask" checked="true" label="Mask repeats" help="Hide repeats and copies from the search, as the tool `mask` does"/>
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
            <repeat name="each_known_id" title="Known motif to use">
                <param argument="--known-id" type="text" optional="true" label="Known motif to use" help="Use only the known motifs with this identifier, name or factor">
                    <expand macro="any_text"/>
                </param>
            </repeat>
        </section>
    </xml>
    <token name="@INPUT_OPTIONS@"><![CDATA[
        $input_options.mask
        $input_options.one_strand
        $input_options.mask_lower_case
        #for $each in $input_options.each_known_id
            #if $each.known_id
                --known-id='$each.known_id'
            #end if
        #end for
    ]]></token>
    <xml name="evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <expand macro="contrast_input" label="Further contrast" help="For discrover, a replicate or another experiment: its conditions, the most bound first. One file alone is set against its shuffles"/>
            <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
                <option value="auto" selected="true">auto</option>
                <option value="plain">plain</option>
                <option value="p-value">p-value</option>
                <option value="log10-p">log10-p</option>
                <option value="density">density</option>
                <option value="ratio">ratio</option>
                <option value="absolute">absolute</option>
                <option value="rank">rank</option>
            </param>
            <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
            <param argument="--all-bound" type="boolean" truevalue="--all-bound" falsevalue="" checked="false" label="All bound" help="Even the sequences with low scores are bound, as peaks are: weigh them by score, and do not take them as controls. Implied by --genome, except with --open-chromatin or --ensemble"/>
            <param argument="--prior" type="data" format="memepsp,txt" multiple="true" optional="true" label="Priors" help="Where sites are likely, as the tool `prior` or MEME's psp-gen writes it"/>
            <repeat name="each_prior_weight" title="Prior weight">
                <param argument="--prior-weight" type="float" min="0" max="1000000.0" optional="true" label="Prior weight" help="How much each prior counts against the others, in order; by default equally"/>
            </repeat>
            <param argument="--orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues" help="The same regions in other species: MAF, or FASTA in which each sequence is followed by its orthologues, aligned or not"/>
            <param argument="--control-orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues of the controls" help="Aligned orthologues of the controls, on which xxmotif then calibrates conservation"/>
            <param argument="--more-sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Further inputs, a group each" help="A further input of the same kind. Each file is then a group, named after it. At the shell, further inputs may simply follow the first"/>
            <param argument="--group-column" type="text" optional="true" label="Group column" help="The column that holds the labels, by its name or its number from 1: of the groups' table or, without one, of the input">
                <expand macro="any_text"/>
            </param>
        </section>
    </xml>
    <token name="@EVIDENCE_OPTIONS@"><![CDATA[
        #set $given = $evidence_options.contrast_from
        @CONTRAST_WORDS@
        #if $evidence_options.score_column
            --score-column='$evidence_options.score_column'
        #end if
        #if $evidence_options.score_kind
            --score-kind='$evidence_options.score_kind'
        #end if
        $evidence_options.low_is_bound
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
        $evidence_options.all_bound
        #for $each in $evidence_options.prior
            #if $each
                --prior=$linked($each)
            #end if
        #end for
        #for $each in $evidence_options.each_prior_weight
            #if str($each.prior_weight)
                --prior-weight='$each.prior_weight'
            #end if
        #end for
        #if $evidence_options.orthologs
            --orthologs=$linked($evidence_options.orthologs)
        #end if
        #if $evidence_options.control_orthologs
            --control-orthologs=$linked($evidence_options.control_orthologs)
        #end if
        #for $each in $evidence_options.more_sequences
            #if $each
                --more-sequences=$linked($each)
            #end if
        #end for
        #if $evidence_options.group_column
            --group-column='$evidence_options.group_column'
        #end if
    ]]></token>
    <xml name="background_options">
        <section name="background_options" title="Advanced: Background">
            <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
            <param argument="--order" type="integer" min="0" max="8" optional="true" label="Markov order" help="Order of the Markov background; by default, what suits the method and the data"/>
        </section>
    </xml>
    <token name="@BACKGROUND_OPTIONS@"><![CDATA[
        #set $given = $background_options.background_from
        @BACKGROUND_WORDS@
        #if str($background_options.order)
            --order='$background_options.order'
        #end if
    ]]></token>
    <xml name="search_options">
        <section name="search_options" title="Advanced: Search">
            <param argument="--min-width" type="integer" min="3" max="30" optional="true" label="Least width" help="Fewest columns; by default the method's"/>
            <param argument="--max-width" type="integer" min="3" max="30" optional="true" label="Greatest width" help="Most columns; by default the method's"/>
            <param argument="--model" type="select" label="Sites in a sequence" help="Sites in a sequence: one (oops), zero or one (zoops), or any number (mops; xxmotif only)">
                <option value="oops">oops</option>
                <option value="zoops" selected="true">zoops</option>
                <option value="mops">mops</option>
            </param>
            <param argument="--max-bases" type="integer" value="250000000" min="1000" label="Max bases" help="The most bases that auto searches, at about 15 bytes each; of more it takes a sample, or the best"/>
            <param argument="--fit" type="select" label="Fit" help="End by fitting each matrix to the scores or the controls; by default, with --method auto on scores alone">
                <option value="auto" selected="true">auto</option>
                <option value="always">always</option>
                <option value="never">never</option>
            </param>
            <param argument="--keep-repeats" type="boolean" truevalue="--keep-repeats" falsevalue="" checked="false" label="Keep repeats" help="Let diverged repeats, such as Alu and poly-A, be motifs; by default they are set apart"/>
            <param argument="--as-published" type="boolean" truevalue="--as-published" falsevalue="" checked="false" label="As published" help="Run the algorithm and settings of the method's paper, not our tuned variant; it is slower, and options that you give still hold. Not for auto"/>
        </section>
    </xml>
    <token name="@SEARCH_OPTIONS@"><![CDATA[
        #if str($search_options.min_width)
            --min-width='$search_options.min_width'
        #end if
        #if str($search_options.max_width)
            --max-width='$search_options.max_width'
        #end if
        #if $search_options.model
            --model='$search_options.model'
        #end if
        #if str($search_options.max_bases)
            --max-bases='$search_options.max_bases'
        #end if
        #if $search_options.fit
            --fit='$search_options.fit'
        #end if
        $search_options.keep_repeats
        $search_options.as_published
    ]]></token>
    <xml name="peaks_reads_and_coverage_options">
        <section name="peaks_reads_and_coverage_options" title="Advanced: Peaks, reads and coverage">
            <param argument="--input-kind" type="select" label="Input kind" help="What the input holds; auto tells all apart but reads in BED, which look like peaks">
                <option value="auto" selected="true">auto</option>
                <option value="peaks">peaks</option>
                <option value="reads">reads</option>
                <option value="coverage">coverage</option>
                <option value="genes">genes</option>
            </param>
            <param argument="--region-width" type="integer" min="0" max="100000" optional="true" label="Region width" help="Bases to take around each summit, or middle; 0 takes whole peaks. By default 101 where there is a summit, and otherwise the whole peak"/>
            <param argument="--merge" type="boolean" truevalue="" falsevalue="--no-merge" checked="true" label="Merge" help="Join regions that overlap, so that no site counts twice"/>
            <param argument="--top" type="integer" min="1" optional="true" label="Top" help="Keep this many peaks or genes with the best scores; by default all of a peak file, and 5000 from reads, coverage and each experiment of an ensemble"/>
            <param argument="--blacklist" type="data" format="bed,encodepeak,interval" optional="true" label="Blacklist" help="Drop the regions that touch these"/>
            <param argument="--open-chromatin" type="data" format="bed,encodepeak,interval" optional="true" label="Open chromatin" help="Search these regions, each scored by the input's peaks or reads in it"/>
            <param argument="--ensemble" type="data" format="bed,encodepeak,interval" multiple="true" optional="true" label="Ensemble" help="Peaks of another experiment: search the top peaks of all, each scored by the input"/>
            <param argument="--bandwidth" type="integer" value="50" min="1" max="1000" label="Bandwidth" help="Standard deviation, in bases, of the kernel that smooths reads and coverage"/>
            <param argument="--fragment-length" type="integer" min="1" max="10000" optional="true" label="Fragment length" help="Extend each read to this length from its 5' end; by default a pair of DNA counts as its fragment, and any other read as aligned"/>
            <param argument="--min-mapq" type="integer" min="0" max="255" optional="true" label="Least mapping quality" help="Leave out reads in BAM of a lower mapping quality; by default 10, and 0 with --read-filters"/>
            <param argument="--read-filters" type="boolean" truevalue="--read-filters" falsevalue="" checked="false" label="Read filters" help="cERMIT's filters: leave out reads with over four alignments and pile-ups on one base, and count at most five reads at a base"/>
            <param argument="--library-strand" type="select" optional="true" label="Library strand" help="Whether a single read, or the first of a pair, has the RNA's strand (forward) or the other one (reverse, as with dUTP); by default forward for single reads and reverse for pairs, as in eCLIP">
                <option value="forward">forward</option>
                <option value="reverse">reverse</option>
            </param>
            <param argument="--max-fdr" type="float" min="0" max="1" optional="true" label="Highest FDR" help="Of a table of fold changes, search the rows that changed at this FDR, against the other rows; by default 0.05 for genes and for groups, while peaks are otherwise all ranked"/>
            <param argument="--only-group" type="text" optional="true" label="Only group" help="Of an input that holds several groups or comparisons, take this one alone">
                <expand macro="any_text"/>
            </param>
            <param argument="--no-all-bound" type="boolean" truevalue="--no-all-bound" falsevalue="" checked="false" label="Low scores are unbound" help="The rows with low scores are not bound, so they serve as controls; see --all-bound"/>
            <param argument="--genome-controls" type="boolean" truevalue="--genome-controls" falsevalue="" checked="false" label="Genome controls" help="Always draw controls from the genome where none are given; by default for peaks, reads and coverage. They match the regions in length, G-C content and CpG"/>
            <param argument="--no-genome-controls" type="boolean" truevalue="--no-genome-controls" falsevalue="" checked="false" label="No genome controls" help="Never draw controls from the genome where none are given"/>
        </section>
    </xml>
    <token name="@PEAKS_READS_AND_COVERAGE_OPTIONS@"><![CDATA[
        #if $peaks_reads_and_coverage_options.input_kind
            --input-kind='$peaks_reads_and_coverage_options.input_kind'
        #end if
        #if str($peaks_reads_and_coverage_options.region_width)
            --region-width='$peaks_reads_and_coverage_options.region_width'
        #end if
        $peaks_reads_and_coverage_options.merge
        #if str($peaks_reads_and_coverage_options.top)
            --top='$peaks_reads_and_coverage_options.top'
        #end if
        #if $peaks_reads_and_coverage_options.blacklist
            --blacklist=$linked($peaks_reads_and_coverage_options.blacklist)
        #end if
        #if $peaks_reads_and_coverage_options.open_chromatin
            --open-chromatin=$linked($peaks_reads_and_coverage_options.open_chromatin)
        #end if
        #for $each in $peaks_reads_and_coverage_options.ensemble
            #if $each
                --ensemble=$linked($each)
            #end if
        #end for
        #if str($peaks_reads_and_coverage_options.bandwidth)
            --bandwidth='$peaks_reads_and_coverage_options.bandwidth'
        #end if
        #if str($peaks_reads_and_coverage_options.fragment_length)
            --fragment-length='$peaks_reads_and_coverage_options.fragment_length'
        #end if
        #if str($peaks_reads_and_coverage_options.min_mapq)
            --min-mapq='$peaks_reads_and_coverage_options.min_mapq'
        #end if
        $peaks_reads_and_coverage_options.read_filters
        #if $peaks_reads_and_coverage_options.library_strand
            --library-strand='$peaks_reads_and_coverage_options.library_strand'
        #end if
        #if str($peaks_reads_and_coverage_options.max_fdr)
            --max-fdr='$peaks_reads_and_coverage_options.max_fdr'
        #end if
        #if $peaks_reads_and_coverage_options.only_group
            --only-group='$peaks_reads_and_coverage_options.only_group'
        #end if
        $peaks_reads_and_coverage_options.no_all_bound
        $peaks_reads_and_coverage_options.genome_controls
        $peaks_reads_and_coverage_options.no_genome_controls
    ]]></token>
    <xml name="layout_of_the_peak_file_options">
        <section name="layout_of_the_peak_file_options" title="Advanced: Layout of the peak file">
            <param argument="--layout" type="select" label="Layout" help="The layout of the input; auto tells it from the content">
                <option value="auto" selected="true">auto</option>
                <option value="bed">bed</option>
                <option value="bed12">bed12</option>
                <option value="narrowpeak">narrowpeak</option>
                <option value="broadpeak">broadpeak</option>
                <option value="gappedpeak">gappedpeak</option>
                <option value="gff">gff</option>
                <option value="saf">saf</option>
                <option value="names">names</option>
                <option value="table">table</option>
                <option value="macs">macs</option>
                <option value="seacr">seacr</option>
                <option value="idr">idr</option>
                <option value="homer">homer</option>
                <option value="clipper">clipper</option>
                <option value="pureclip">pureclip</option>
                <option value="bioconductor">bioconductor</option>
            </param>
            <param argument="--summit-column" type="text" optional="true" label="Summit column" help="The column with each summit, as a position or an offset from the start, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--origin" type="integer" min="0" max="1" optional="true" label="Origin" help="What the input's starts count from; by default as its layout has it"/>
        </section>
    </xml>
    <token name="@LAYOUT_OF_THE_PEAK_FILE_OPTIONS@"><![CDATA[
        #if $layout_of_the_peak_file_options.layout
            --layout='$layout_of_the_peak_file_options.layout'
        #end if
        #if $layout_of_the_peak_file_options.summit_column
            --summit-column='$layout_of_the_peak_file_options.summit_column'
        #end if
        #if str($layout_of_the_peak_file_options.origin)
            --origin='$layout_of_the_peak_file_options.origin'
        #end if
    ]]></token>
    <xml name="genes_options">
        <section name="genes_options" title="Advanced: Genes">
            <param argument="--gene-part" type="select" optional="true" label="Gene part" help="What to take of each gene; by default the promoter, and with --rna the 3'UTR">
                <option value="promoter">promoter</option>
                <option value="5utr">5utr</option>
                <option value="3utr">3utr</option>
                <option value="transcript">transcript</option>
            </param>
            <param argument="--promoter-rule" type="select" optional="true" label="Promoter rule" help="Promoters as in bacteria (300 bases, shared by an operon), in compact genomes such as yeast's (800), or in sparse ones (500, and 100 after the start); by default as suits the density of coding genes">
                <option value="bacterial">bacterial</option>
                <option value="compact">compact</option>
                <option value="sparse">sparse</option>
            </param>
            <param argument="--upstream" type="integer" min="0" max="100000" optional="true" label="Upstream" help="Bases of promoter before the gene's start; by default as --promoter-rule has it"/>
            <param argument="--downstream" type="integer" min="0" max="100000" optional="true" label="Downstream" help="Bases of promoter after the gene's start; by default as --promoter-rule has it"/>
            <param argument="--stop-at-genes" type="boolean" truevalue="" falsevalue="--no-stop-at-genes" checked="true" label="Stop at neighbouring genes" help="End a promoter where the neighbouring gene begins"/>
            <param argument="--name-column" type="text" optional="true" label="Name column" help="The input's column of genes, by its name or its number from 1; by default the one that names the most">
                <expand macro="any_text"/>
            </param>
            <param argument="--name-kind" type="text" optional="true" label="Name kind" help="Match the input's names only to this kind: identifier, symbol, or an attribute or database of the annotation, such as locus_tag or HGNC; by default to any, but numbers only to Entrez identifiers">
                <expand macro="any_text"/>
            </param>
            <param argument="--expressed" type="data" format="txt,tabular,tsv,csv,xlsx" optional="true" label="Expressed genes" help="A list or table of the genes that your cells express. Only those are listed as the factors of known motifs, and a list of genes takes its control from them"/>
        </section>
    </xml>
    <token name="@GENES_OPTIONS@"><![CDATA[
        #if $genes_options.gene_part
            --gene-part='$genes_options.gene_part'
        #end if
        #if $genes_options.promoter_rule
            --promoter-rule='$genes_options.promoter_rule'
        #end if
        #if str($genes_options.upstream)
            --upstream='$genes_options.upstream'
        #end if
        #if str($genes_options.downstream)
            --downstream='$genes_options.downstream'
        #end if
        $genes_options.stop_at_genes
        #if $genes_options.name_column
            --name-column='$genes_options.name_column'
        #end if
        #if $genes_options.name_kind
            --name-kind='$genes_options.name_kind'
        #end if
        #if $genes_options.expressed
            --expressed=$linked($genes_options.expressed)
        #end if
    ]]></token>
    <xml name="report_options">
        <section name="report_options" title="Advanced: Report">
            <param argument="--genomic-names" type="boolean" truevalue="--genomic-names" falsevalue="" checked="false" label="Genomic names" help="Names are chr:start-end, as bedtools writes them: give sites in genome coordinates"/>
            <param argument="--train-model" type="boolean" truevalue="" falsevalue="--no-train-model" checked="true" label="Train model" help="Train a model that predicts binding, and write it as model.json"/>
        </section>
    </xml>
    <token name="@REPORT_OPTIONS@"><![CDATA[
        $report_options.genomic_names
        $report_options.train_model
    ]]></token>
    <xml name="families_options">
        <section name="families_options" title="Advanced: Families">
            <param argument="--family-similarity" type="float" value="0.7" min="0.3" max="1" label="Similarity within a family" help="The mean cosine between matrices from which they form a family; higher gives more families"/>
        </section>
    </xml>
    <token name="@FAMILIES_OPTIONS@"><![CDATA[
        #if str($families_options.family_similarity)
            --family-similarity='$families_options.family_similarity'
        #end if
    ]]></token>
    <xml name="running_options">
        <section name="running_options" title="Advanced: Running">
            <param argument="--seed" type="integer" value="1" min="0" label="Random seed" help="Seed of the random numbers"/>
        </section>
    </xml>
    <token name="@RUNNING_OPTIONS@"><![CDATA[
        #if str($running_options.seed)
            --seed='$running_options.seed'
        #end if
    ]]></token>
    <xml name="significance_options">
        <section name="significance_options" title="Advanced: Significance">
            <param argument="--null-runs" type="integer" min="0" max="100000" optional="true" label="Null runs" help="Searches of null sets that E-values come from; 0 skips them. By default 50 for em, cermit and grisotto, and 0 for the methods that compute E-values"/>
            <param argument="--tier-one" type="boolean" truevalue="--tier-one" falsevalue="" checked="false" label="Tier one" help="Add a table of rank tests that compare each motif's sites with a null"/>
        </section>
    </xml>
    <token name="@SIGNIFICANCE_OPTIONS@"><![CDATA[
        #if str($significance_options.null_runs)
            --null-runs='$significance_options.null_runs'
        #end if
        $significance_options.tier_one
    ]]></token>
    <xml name="xxmotif_options">
        <section name="xxmotif_options" title="Advanced: XXmotif">
            <param argument="--merge-threshold" type="select" optional="true" label="Merge threshold" help="Share of sites that similar motifs must have in common to be merged: 20% of the rarer motif's (low), 40% of the rarer motif's (medium) or 40% of each motif's (high, which keeps the most variants); by default medium, and high with --as-published">
                <option value="low">low</option>
                <option value="medium">medium</option>
                <option value="high">high</option>
            </param>
            <param argument="--anchor" type="select" optional="true" label="Anchor" help="Favour motifs that keep their distance from this point of the sequences, such as a start site or a peak's summit; by default position is ignored">
                <option value="start">start</option>
                <option value="end">end</option>
                <option value="centre">centre</option>
            </param>
        </section>
    </xml>
    <token name="@XXMOTIF_OPTIONS@"><![CDATA[
        #if $xxmotif_options.merge_threshold
            --merge-threshold='$xxmotif_options.merge_threshold'
        #end if
        #if $xxmotif_options.anchor
            --anchor='$xxmotif_options.anchor'
        #end if
    ]]></token>
    <xml name="em_options">
        <section name="em_options" title="Advanced: EM">
            <param argument="--em-score" type="select" optional="true" label="EM score" help="What chooses among widths and numbers of sites: MEME's E-value, a test against null sequences, or 3-gamma, from 50 searches of null sets, which then stand in for --null-runs. By default selective-mhg for zoops, and for oops e-value, or selective-mw with --as-published">
                <option value="e-value">e-value</option>
                <option value="mw">mw</option>
                <option value="tmw">tmw</option>
                <option value="fisher">fisher</option>
                <option value="mhg">mhg</option>
                <option value="sign">sign</option>
                <option value="msign">msign</option>
                <option value="selective-mw">selective-mw</option>
                <option value="selective-tmw">selective-tmw</option>
                <option value="selective-fisher">selective-fisher</option>
                <option value="selective-mhg">selective-mhg</option>
                <option value="selective-sign">selective-sign</option>
                <option value="selective-msign">selective-msign</option>
                <option value="3-gamma">3-gamma</option>
            </param>
        </section>
    </xml>
    <token name="@EM_OPTIONS@"><![CDATA[
        #if $em_options.em_score
            --em-score='$em_options.em_score'
        #end if
    ]]></token>
    <xml name="discrover_options">
        <section name="discrover_options" title="Advanced: Discrover">
            <param argument="--objective" type="select" label="Objective" help="What training raises; mcc, dlogl and dfreq need two conditions, and baum-welch ignores the controls">
                <option value="mico" selected="true">mico</option>
                <option value="mmie">mmie</option>
                <option value="mcc">mcc</option>
                <option value="dlogl">dlogl</option>
                <option value="dfreq">dfreq</option>
                <option value="baum-welch">baum-welch</option>
            </param>
            <param argument="--widths" type="text" optional="true" label="Widths" help="Widths of the seed words, such as 5,8-10; the motifs stay between the least and the greatest">
                <expand macro="any_text"/>
            </param>
            <repeat name="each_word" title="Word">
                <param argument="--word" type="text" optional="true" label="Word" help="Start from this word, such as UGUANAUA, and search for others only with --widths; a - marks a gap of variable length">
                    <expand macro="any_text"/>
                </param>
            </repeat>
            <param argument="--seed-rounds" type="integer" min="1" max="200" optional="true" label="Seed rounds" help="Seeds to find for each width; by default two more than --n-motifs, or else 6 and then more for as long as they are significant. 3 with --as-published"/>
            <param argument="--max-gap" type="integer" min="1" max="10" optional="true" label="Longest variable gap" help="Look in each motif for a gap of variable length, of up to this many bases"/>
        </section>
    </xml>
    <token name="@DISCROVER_OPTIONS@"><![CDATA[
        #if $discrover_options.objective
            --objective='$discrover_options.objective'
        #end if
        #if $discrover_options.widths
            --widths='$discrover_options.widths'
        #end if
        #for $each in $discrover_options.each_word
            #if $each.word
                --word='$each.word'
            #end if
        #end for
        #if str($discrover_options.seed_rounds)
            --seed-rounds='$discrover_options.seed_rounds'
        #end if
        #if str($discrover_options.max_gap)
            --max-gap='$discrover_options.max_gap'
        #end if
    ]]></token>
    <xml name="cermit_options">
        <section name="cermit_options" title="Advanced: cERMIT">
            <param argument="--set-score" type="select" optional="true" label="Set score" help="How to score the sequences that hold a word: by the tail probability of their evidence, allowing for their length and G-C content and for the word's complexity, or by the paper's plain z-score; by default tail, and z with --as-published">
                <option value="tail">tail</option>
                <option value="z">z</option>
            </param>
            <param argument="--evidence-threshold" type="float" optional="true" label="Evidence threshold" help="Count only evidence above this value, and the rest as 0"/>
            <param argument="--min-set-size" type="integer" min="1" optional="true" label="Min set size" help="Fewest sequences that a word must occur in; by default 5, and 20 with --as-published"/>
            <param argument="--max-set-share" type="float" min="0.001" max="1.0" optional="true" label="Max set share" help="Largest share that a word may occur in; by default 1, and 0.15 with --as-published"/>
            <repeat name="each_score_word" title="Score word">
                <param argument="--score-word" type="text" optional="true" label="Score word" help="Also give the paper's J of this word, such as a microRNA's seed match">
                    <expand macro="any_text"/>
                </param>
            </repeat>
        </section>
    </xml>
    <token name="@CERMIT_OPTIONS@"><![CDATA[
        #if $cermit_options.set_score
            --set-score='$cermit_options.set_score'
        #end if
        #if str($cermit_options.evidence_threshold)
            --evidence-threshold='$cermit_options.evidence_threshold'
        #end if
        #if str($cermit_options.min_set_size)
            --min-set-size='$cermit_options.min_set_size'
        #end if
        #if str($cermit_options.max_set_share)
            --max-set-share='$cermit_options.max_set_share'
        #end if
        #for $each in $cermit_options.each_score_word
            #if $each.score_word
                --score-word='$each.score_word'
            #end if
        #end for
    ]]></token>
    <xml name="grisotto_options">
        <section name="grisotto_options" title="Advanced: GRISOTTO">
            <param argument="--quorum" type="float" min="0" max="100" optional="true" label="Quorum" help="Seed with just the words that this percentage of the sequences hold; by default it is tuned"/>
            <param argument="--mismatches" type="integer" min="0" max="3" optional="true" label="Mismatches" help="Seed with just the words that the quorum holds within this many mismatches; by default it is tuned"/>
            <param argument="--prior-strength" type="float" min="0" max="20" optional="true" label="Prior strength" help="How much the priors count against the match to the word: (1 - lambda) / lambda in the BIS score. By default 1; with --as-published 10.5 for one prior and 20 for several"/>
            <param argument="--word-alphabet" type="select" optional="true" label="Word alphabet" help="The symbols of a word: the four bases, or all IUPAC symbols; by default iupac, and plain with --as-published">
                <option value="plain">plain</option>
                <option value="iupac">iupac</option>
            </param>
            <param argument="--control-weight" type="float" min="0" max="1000000.0" optional="true" label="Control weight" help="Weight of the prior that is made from the controls; by default 1 without --prior, and 0 with it"/>
        </section>
    </xml>
    <token name="@GRISOTTO_OPTIONS@"><![CDATA[
        #if str($grisotto_options.quorum)
            --quorum='$grisotto_options.quorum'
        #end if
        #if str($grisotto_options.mismatches)
            --mismatches='$grisotto_options.mismatches'
        #end if
        #if str($grisotto_options.prior_strength)
            --prior-strength='$grisotto_options.prior_strength'
        #end if
        #if $grisotto_options.word_alphabet
            --word-alphabet='$grisotto_options.word_alphabet'
        #end if
        #if str($grisotto_options.control_weight)
            --control-weight='$grisotto_options.control_weight'
        #end if
    ]]></token>
    <xml name="discover_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--control" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--groups" type="data" format="tabular,tsv,csv,xlsx,txt,bed" optional="true" label="Groups" help="A table with a label for each sequence, by name, such as its cluster or cell type; or a table of markers, or GMT. Each group is set against the others"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="auto" selected="true">auto</option>
            <option value="xxmotif">xxmotif: enrichment by p-values</option>
            <option value="discrover">discrover: what tells conditions apart</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="grisotto">grisotto: what fits the priors</option>
            <option value="em">em: expectation maximisation</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="known_input" label="Known motifs" help="Known motifs to compare with"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="input_options"/>
        <expand macro="evidence_options"/>
        <expand macro="background_options"/>
        <expand macro="search_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="report_options"/>
        <expand macro="families_options"/>
        <expand macro="running_options"/>
        <expand macro="significance_options"/>
        <expand macro="xxmotif_options"/>
        <expand macro="em_options"/>
        <expand macro="discrover_options"/>
        <expand macro="cermit_options"/>
        <expand macro="grisotto_options"/>
    </xml>
    <token name="@DISCOVER_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        #if $groups
            --groups=$linked($groups)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $known_from
        @KNOWN_WORDS@
        #if $figures
            --figures='$figures'
        #end if
        --threads="\${GALAXY_SLOTS:-1}"
        @INPUT_OPTIONS@
        @EVIDENCE_OPTIONS@
        @BACKGROUND_OPTIONS@
        @SEARCH_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @REPORT_OPTIONS@
        @FAMILIES_OPTIONS@
        @RUNNING_OPTIONS@
        @SIGNIFICANCE_OPTIONS@
        @XXMOTIF_OPTIONS@
        @EM_OPTIONS@
        @DISCROVER_OPTIONS@
        @CERMIT_OPTIONS@
        @GRISOTTO_OPTIONS@
    ]]></token>
    <xml name="activity_input_options">
        <section name="input_options" title="Advanced: Input">
            <repeat name="each_known_id" title="Known motif to use">
                <param argument="--known-id" type="text" optional="true" label="Known motif to use" help="Use only the known motifs with this identifier, name or factor">
                    <expand macro="any_text"/>
                </param>
            </repeat>
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
        </section>
    </xml>
    <token name="@ACTIVITY_INPUT_OPTIONS@"><![CDATA[
        #for $each in $input_options.each_known_id
            #if $each.known_id
                --known-id='$each.known_id'
            #end if
        #end for
        $input_options.one_strand
        $input_options.mask_lower_case
    ]]></token>
    <xml name="matrix_options">
        <section name="matrix_options" title="Advanced: Matrix">
            <param argument="--features" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Features" help="The names of Matrix Market's rows, where they do not lie beside it"/>
            <param argument="--barcodes" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Barcodes" help="The names of Matrix Market's columns, where they do not lie beside it"/>
            <param argument="--group-column" type="text" optional="true" label="Group column" help="The column of the groups' table that holds the labels, by its title or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--values" type="select" label="Values" help="What the matrix holds: counts, which may be normalised, or logarithms. auto takes it for logarithms if a value is negative, or if there are fractions and nothing reaches 25">
                <option value="auto" selected="true">auto</option>
                <option value="counts">counts</option>
                <option value="logs">logs</option>
            </param>
        </section>
    </xml>
    <token name="@MATRIX_OPTIONS@"><![CDATA[
        #if $matrix_options.features
            --features=$linked($matrix_options.features)
        #end if
        #if $matrix_options.barcodes
            --barcodes=$linked($matrix_options.barcodes)
        #end if
        #if $matrix_options.group_column
            --group-column='$matrix_options.group_column'
        #end if
        #if $matrix_options.values
            --values='$matrix_options.values'
        #end if
    ]]></token>
    <xml name="activity_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx,mtx,h5ad" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <expand macro="required_known_input" label="Known motifs" help="Known motifs to compare with"/>
        <param argument="--matrix" type="data" format="tabular,tsv,csv,xlsx,mtx,h5ad" optional="true" label="Matrix" help="Peaks or genes by samples or cells: a table, featureCounts' output, 10x's folder or its matrix.mtx, or .h5ad. Without it, the input is the matrix, and its rows name places or genes of the genome"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--groups" type="data" format="tabular,tsv,csv,xlsx,txt,bed" optional="true" label="Groups" help="A table with a label for each sample or cell, by name, to test which families differ among the groups"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="activity_input_options"/>
        <expand macro="matrix_options"/>
        <expand macro="families_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
    </xml>
    <token name="@ACTIVITY_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #set $given = $known_from
        @KNOWN_WORDS@
        #if $matrix
            --matrix=$linked($matrix)
        #end if
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #if $groups
            --groups=$linked($groups)
        #end if
        $rna
        #if $figures
            --figures='$figures'
        #end if
        --threads="\${GALAXY_SLOTS:-1}"
        @ACTIVITY_INPUT_OPTIONS@
        @MATRIX_OPTIONS@
        @FAMILIES_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
    ]]></token>
    <xml name="cluster_inputs">
        <param name="motifs" type="data" format="json,txt" multiple="true" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <expand macro="known_input" label="Known motifs" help="Known motifs to compare with"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <repeat name="each_motif_id" title="Motif to use">
            <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--family-similarity" type="float" value="0.7" min="0.3" max="1" label="Similarity within a family" help="The mean cosine between matrices from which they form a family; higher gives more families"/>
        <repeat name="each_known_id" title="Known motif to use">
            <param argument="--known-id" type="text" optional="true" label="Known motif to use" help="Use only the known motifs with this identifier, name or factor">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <param argument="--expressed" type="data" format="txt,tabular,tsv,csv,xlsx" optional="true" label="Expressed genes" help="A list or table of the genes that your cells express. Only those are listed as the factors of known motifs, and a list of genes takes its control from them"/>
    </xml>
    <token name="@CLUSTER_ARGUMENTS@"><![CDATA[
        #for $each in $motifs
            #if $each
                $linked($each)
            #end if
        #end for
        $rna
        #set $given = $known_from
        @KNOWN_WORDS@
        #if $figures
            --figures='$figures'
        #end if
        #for $each in $each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        $one_strand
        #if str($family_similarity)
            --family-similarity='$family_similarity'
        #end if
        #for $each in $each_known_id
            #if $each.known_id
                --known-id='$each.known_id'
            #end if
        #end for
        #if $expressed
            --expressed=$linked($expressed)
        #end if
        --threads="\${GALAXY_SLOTS:-1}"
    ]]></token>
    <xml name="compare_inputs">
        <param name="motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <expand macro="required_known_input" label="Known motifs" help="Known motifs to compare with"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <repeat name="each_motif_id" title="Motif to use">
            <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <repeat name="each_known_id" title="Known motif to use">
            <param argument="--known-id" type="text" optional="true" label="Known motif to use" help="Use only the known motifs with this identifier, name or factor">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--n-matches" type="integer" value="5" min="1" label="Number of matches" help="Known motifs to list for each of yours"/>
    </xml>
    <token name="@COMPARE_ARGUMENTS@"><![CDATA[
        $linked($motifs)
        #set $given = $known_from
        @KNOWN_WORDS@
        $rna
        #for $each in $each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        #for $each in $each_known_id
            #if $each.known_id
                --known-id='$each.known_id'
            #end if
        #end for
        $one_strand
        #if str($n_matches)
            --n-matches='$n_matches'
        #end if
    ]]></token>
    <xml name="enrich_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <param argument="--more-sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Further inputs, a group each" help="A further input of the same kind. Each file is then a group, named after it. At the shell, further inputs may simply follow the first"/>
            <param argument="--group-column" type="text" optional="true" label="Group column" help="The column that holds the labels, by its name or its number from 1: of the groups' table or, without one, of the input">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
                <option value="auto" selected="true">auto</option>
                <option value="plain">plain</option>
                <option value="p-value">p-value</option>
                <option value="log10-p">log10-p</option>
                <option value="density">density</option>
                <option value="ratio">ratio</option>
                <option value="absolute">absolute</option>
                <option value="rank">rank</option>
            </param>
            <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
        </section>
    </xml>
    <token name="@ENRICH_EVIDENCE_OPTIONS@"><![CDATA[
        #for $each in $evidence_options.more_sequences
            #if $each
                --more-sequences=$linked($each)
            #end if
        #end for
        #if $evidence_options.group_column
            --group-column='$evidence_options.group_column'
        #end if
        #if $evidence_options.score_column
            --score-column='$evidence_options.score_column'
        #end if
        #if $evidence_options.score_kind
            --score-kind='$evidence_options.score_kind'
        #end if
        $evidence_options.low_is_bound
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
    ]]></token>
    <xml name="enrich_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <expand macro="required_known_input" label="Known motifs" help="Known motifs to compare with"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--control" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--groups" type="data" format="tabular,tsv,csv,xlsx,txt,bed" optional="true" label="Groups" help="A table with a label for each sequence, by name, such as its cluster or cell type; or a table of markers, or GMT. Each group is set against the others"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="activity_input_options"/>
        <expand macro="enrich_evidence_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="families_options"/>
        <expand macro="running_options"/>
    </xml>
    <token name="@ENRICH_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #set $given = $known_from
        @KNOWN_WORDS@
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        #if $groups
            --groups=$linked($groups)
        #end if
        $rna
        #if $figures
            --figures='$figures'
        #end if
        --threads="\${GALAXY_SLOTS:-1}"
        @ACTIVITY_INPUT_OPTIONS@
        @ENRICH_EVIDENCE_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @FAMILIES_OPTIONS@
        @RUNNING_OPTIONS@
    ]]></token>
    <xml name="scan_input_options">
        <section name="input_options" title="Advanced: Input">
            <repeat name="each_motif_id" title="Motif to use">
                <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                    <expand macro="any_text"/>
                </param>
            </repeat>
        </section>
    </xml>
    <token name="@SCAN_INPUT_OPTIONS@"><![CDATA[
        #for $each in $input_options.each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
    ]]></token>
    <xml name="scan_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <repeat name="each_prior_weight" title="Prior weight">
                <param argument="--prior-weight" type="float" min="0" max="1000000.0" optional="true" label="Prior weight" help="How much each prior counts against the others, in order; by default equally"/>
            </repeat>
        </section>
    </xml>
    <token name="@SCAN_EVIDENCE_OPTIONS@"><![CDATA[
        #for $each in $evidence_options.each_prior_weight
            #if str($each.prior_weight)
                --prior-weight='$each.prior_weight'
            #end if
        #end for
    ]]></token>
    <xml name="scan_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--p-value" type="float" value="0.0001" min="1e-30" max="1" label="Highest p-value" help="Report windows with a p-value up to this"/>
        <param argument="--format" type="select" label="Format" help="FIMO's table (tsv), BED or GFF3">
            <option value="tsv" selected="true">tsv</option>
            <option value="bed">bed</option>
            <option value="gff3">gff3</option>
        </param>
        <expand macro="background_input" label="Background" help="By default the base frequencies in the motif file"/>
        <param argument="--decode" type="select" label="Decode" help="Score windows by the matrix, or decode with the HMM that hmm-train stored: its best path, or posteriors">
            <option value="matrix" selected="true">matrix</option>
            <option value="viterbi">viterbi</option>
            <option value="posterior">posterior</option>
        </param>
        <param argument="--min-posterior" type="float" value="0.5" min="1e-06" max="1" label="Min posterior" help="With --decode posterior, report sites at least this probable"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--prior" type="data" format="memepsp,txt" multiple="true" optional="true" label="Priors" help="Where sites are likely, as the tool `prior` or MEME's psp-gen writes it"/>
        <param argument="--genomic-names" type="boolean" truevalue="--genomic-names" falsevalue="" checked="false" label="Genomic names" help="Names are chr:start-end, as bedtools writes them: give sites in genome coordinates"/>
        <expand macro="scan_input_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="scan_evidence_options"/>
    </xml>
    <token name="@SCAN_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        $rna
        #if str($p_value)
            --p-value='$p_value'
        #end if
        #if $format
            --format='$format'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        #if $decode
            --decode='$decode'
        #end if
        #if str($min_posterior)
            --min-posterior='$min_posterior'
        #end if
        $one_strand
        #for $each in $prior
            #if $each
                --prior=$linked($each)
            #end if
        #end for
        $genomic_names
        --threads="\${GALAXY_SLOTS:-1}"
        @SCAN_INPUT_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @SCAN_EVIDENCE_OPTIONS@
    ]]></token>
    <xml name="score_input_options">
        <section name="input_options" title="Advanced: Input">
            <repeat name="each_motif_id" title="Motif to use">
                <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                    <expand macro="any_text"/>
                </param>
            </repeat>
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        </section>
    </xml>
    <token name="@SCORE_INPUT_OPTIONS@"><![CDATA[
        #for $each in $input_options.each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        $input_options.one_strand
    ]]></token>
    <xml name="output_options">
        <section name="output_options" title="Advanced: Output">
            <param argument="--genomic-names" type="boolean" truevalue="--genomic-names" falsevalue="" checked="false" label="Genomic names" help="Names are chr:start-end, as bedtools writes them: give the track in genome coordinates"/>
        </section>
    </xml>
    <token name="@OUTPUT_OPTIONS@"><![CDATA[
        $output_options.genomic_names
    ]]></token>
    <xml name="score_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <param argument="--model" type="data" format="json" optional="true" label="Model" help="The model.json that discover, report or model-train wrote, in place of --motifs"/>
        <param argument="--motifs" type="data" format="json,txt" optional="true" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--value" type="select" label="Value of a cell" help="What a cell holds: ln of the mean odds of the windows (occupancy), the best window's score in bits or its p-value, or the number of sites">
            <option value="occupancy" selected="true">occupancy</option>
            <option value="best-score">best-score</option>
            <option value="best-p-value">best-p-value</option>
            <option value="sites">sites</option>
        </param>
        <param argument="--p-value" type="float" value="0.0001" min="1e-30" max="1" label="Highest p-value" help="A site is a window with a p-value up to this"/>
        <param argument="--format" type="select" optional="true" label="Format" help="A full table (tsv), or Matrix Market (mtx) with only the cells that have a site; by default mtx only for a name that ends in .mtx or .mtx.gz">
            <option value="tsv">tsv</option>
            <option value="mtx">mtx</option>
        </param>
        <expand macro="background_input" label="Background" help="By default the base frequencies in the motif file"/>
        <expand macro="score_input_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="output_options"/>
    </xml>
    <token name="@SCORE_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #if $model
            --model=$linked($model)
        #end if
        #if $motifs
            --motifs=$linked($motifs)
        #end if
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        $rna
        #if $value
            --value='$value'
        #end if
        #if str($p_value)
            --p-value='$p_value'
        #end if
        #if $format
            --format='$format'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @SCORE_INPUT_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @OUTPUT_OPTIONS@
    ]]></token>
    <xml name="spacing_input_options">
        <section name="input_options" title="Advanced: Input">
            <repeat name="each_motif_id" title="Motif to use">
                <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                    <expand macro="any_text"/>
                </param>
            </repeat>
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
        </section>
    </xml>
    <token name="@SPACING_INPUT_OPTIONS@"><![CDATA[
        #for $each in $input_options.each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        $input_options.one_strand
        $input_options.mask_lower_case
    ]]></token>
    <xml name="pairs_options">
        <section name="pairs_options" title="Advanced: Pairs">
            <param argument="--widest-gap" type="integer" value="60" min="15" max="1000" label="Widest gap" help="Count pairs with up to this many bases between them"/>
            <param argument="--weak-partners" type="boolean" truevalue="--weak-partners" falsevalue="" checked="false" label="Weak partners" help="Also try every word of 3 to 5 bases beside each motif's sites, as discover does"/>
            <param argument="--keep-repeats" type="boolean" truevalue="--keep-repeats" falsevalue="" checked="false" label="Keep repeats" help="Count the sites in repeats too, which are otherwise hidden"/>
        </section>
    </xml>
    <token name="@PAIRS_OPTIONS@"><![CDATA[
        #if str($pairs_options.widest_gap)
            --widest-gap='$pairs_options.widest_gap'
        #end if
        $pairs_options.weak_partners
        $pairs_options.keep_repeats
    ]]></token>
    <xml name="spacing_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="spacing_input_options"/>
        <expand macro="pairs_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
    </xml>
    <token name="@SPACING_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        $rna
        #if $figures
            --figures='$figures'
        #end if
        --threads="\${GALAXY_SLOTS:-1}"
        @SPACING_INPUT_OPTIONS@
        @PAIRS_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
    ]]></token>
    <xml name="effects_options">
        <section name="effects_options" title="Advanced: Effects">
            <param argument="--flank" type="integer" min="1" max="5000" optional="true" label="Flank" help="Bases on either side of a change; by default half the length that the model was trained on, 35 to 500"/>
        </section>
    </xml>
    <token name="@EFFECTS_OPTIONS@"><![CDATA[
        #if str($effects_options.flank)
            --flank='$effects_options.flank'
        #end if
    ]]></token>
    <xml name="variant_effect_output_options">
        <section name="output_options" title="Advanced: Output">
            <param argument="--write-vcf" type="boolean" truevalue="--write-vcf" falsevalue="" checked="false" label="Annotate the VCF" help="Also write the VCF again, with the effects as INFO fields"/>
        </section>
    </xml>
    <token name="@VARIANT_EFFECT_OUTPUT_OPTIONS@"><![CDATA[
        $output_options.write_vcf
    ]]></token>
    <xml name="variant_effect_inputs">
        <param name="variants" type="data" format="vcf,vcf_bgzip,bcf,tabular,tsv,csv,xlsx" label="Variants" help="VCF, BCF, or a table of chrom, pos, ref and alt"/>
        <expand macro="required_genome_input" label="Genome" help="The genome that the variants were called on, as FASTA or 2bit"/>
        <param argument="--model" type="data" format="json" optional="true" label="Model" help="The model.json that discover, report or model-train wrote"/>
        <param argument="--motifs" type="data" format="json,txt" optional="true" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="For RNA: genes as GTF, GFF3 or GenBank, which give each variant its strand"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--p-value" type="float" value="0.001" min="1e-30" max="1" label="Highest p-value" help="A site is a window with a p-value up to this"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="background_input" label="Background" help="By default the base frequencies in the motif file"/>
        <expand macro="score_input_options"/>
        <expand macro="effects_options"/>
        <expand macro="variant_effect_output_options"/>
        <expand macro="running_options"/>
    </xml>
    <token name="@VARIANT_EFFECT_ARGUMENTS@"><![CDATA[
        $linked($variants)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $model
            --model=$linked($model)
        #end if
        #if $motifs
            --motifs=$linked($motifs)
        #end if
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        $rna
        #if str($p_value)
            --p-value='$p_value'
        #end if
        #if $figures
            --figures='$figures'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @SCORE_INPUT_OPTIONS@
        @EFFECTS_OPTIONS@
        @VARIANT_EFFECT_OUTPUT_OPTIONS@
        @RUNNING_OPTIONS@
    ]]></token>
    <xml name="control_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <expand macro="genome_input" label="Genome" help="A genome to draw from, as FASTA or 2bit"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--kind" type="select" optional="true" label="Kind" help="How to make them; by default matched if there is a --source or --genome, and otherwise shuffle">
            <option value="shuffle">shuffle</option>
            <option value="markov">markov</option>
            <option value="matched">matched</option>
        </param>
        <param argument="--kmer" type="integer" value="2" min="1" max="9" label="Word length" help="Keep words of this length: exactly in each sequence (shuffle), or on average in the set (markov)"/>
        <param argument="--source" type="data" format="fasta,fasta.gz" optional="true" label="Source" help="A background set to draw from"/>
        <param argument="--local-window" type="integer" min="10" optional="true" label="Local window" help="Keep the composition of each stretch of about this many bases; by default 100 for matched, and whole sequences for shuffle"/>
        <param argument="--sets" type="integer" value="1" min="1" max="1000" label="Sets" help="Null sequences to make for each input sequence"/>
        <param argument="--seed" type="integer" value="1" min="0" label="Random seed" help="Seed of the random numbers"/>
    </xml>
    <token name="@CONTROL_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #set $given = $genome_from
        @GENOME_WORDS@
        $rna
        $one_strand
        #if $kind
            --kind='$kind'
        #end if
        #if str($kmer)
            --kmer='$kmer'
        #end if
        #if $source
            --source=$linked($source)
        #end if
        #if str($local_window)
            --local-window='$local_window'
        #end if
        #if str($sets)
            --sets='$sets'
        #end if
        #if str($seed)
            --seed='$seed'
        #end if
    ]]></token>
    <xml name="mask_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
    </xml>
    <token name="@MASK_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        $rna
        $one_strand
        $mask_lower_case
    ]]></token>
    <xml name="prior_input_options">
        <section name="input_options" title="Advanced: Input">
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        </section>
    </xml>
    <token name="@PRIOR_INPUT_OPTIONS@"><![CDATA[
        $input_options.one_strand
    ]]></token>
    <xml name="sources_options">
        <section name="sources_options" title="Advanced: Sources">
            <param argument="--width" type="integer" value="8" min="3" max="10" label="Width" help="Bases in a site; other widths can use it too"/>
            <param argument="--track" type="data" format="bedgraph,bigwig,txt" multiple="true" optional="true" label="Track" help="A value for each base, high where sites are likely (coverage, conservation, duplex instability): bedGraph, bigWig, or '&gt;name' followed by the values"/>
            <param argument="--inverse-track" type="data" format="bedgraph,bigwig,txt" multiple="true" optional="true" label="Inverse track" help="A track that is low where sites are likely, such as nucleosome occupancy"/>
            <param argument="--coordinates" type="data" format="bed,encodepeak,interval" optional="true" label="Coordinates" help="Where the sequences and controls lie, by name, for bedGraph and bigWig; not needed for names like chr1:100-200"/>
            <param argument="--summit-spread" type="float" min="1" optional="true" label="Summit spread" help="Favour sites near the summit; they lie about this many bases from it"/>
            <param argument="--summits" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Summits" help="A table of names and the summit's base in each sequence, from 1; by default the summit is the centre"/>
            <param argument="--discriminative" type="boolean" truevalue="--discriminative" falsevalue="" checked="false" label="Discriminative" help="Use the controls not as a source of their own, but to favour the words whose conservation or track values are higher in the sequences than in the controls (DC, DN, DE)"/>
            <param argument="--control-orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues of the controls" help="Orthologues of the controls, for --discriminative with --orthologs"/>
            <repeat name="each_prior_weight" title="Prior weight">
                <param argument="--prior-weight" type="float" min="0" max="1000000.0" optional="true" label="Prior weight" help="How much each source counts, in the order --prior, --control, --orthologs, --track, --inverse-track, --summit-spread; by default equally"/>
            </repeat>
        </section>
    </xml>
    <token name="@SOURCES_OPTIONS@"><![CDATA[
        #if str($sources_options.width)
            --width='$sources_options.width'
        #end if
        #for $each in $sources_options.track
            #if $each
                --track=$linked($each)
            #end if
        #end for
        #for $each in $sources_options.inverse_track
            #if $each
                --inverse-track=$linked($each)
            #end if
        #end for
        #if $sources_options.coordinates
            --coordinates=$linked($sources_options.coordinates)
        #end if
        #if str($sources_options.summit_spread)
            --summit-spread='$sources_options.summit_spread'
        #end if
        #if $sources_options.summits
            --summits=$linked($sources_options.summits)
        #end if
        $sources_options.discriminative
        #if $sources_options.control_orthologs
            --control-orthologs=$linked($sources_options.control_orthologs)
        #end if
        #for $each in $sources_options.each_prior_weight
            #if str($each.prior_weight)
                --prior-weight='$each.prior_weight'
            #end if
        #end for
    ]]></token>
    <xml name="prior_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <param argument="--prior" type="data" format="memepsp,txt" multiple="true" optional="true" label="Priors" help="Where sites are likely, as the tool `prior` or MEME's psp-gen writes it"/>
            <param argument="--orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues" help="The same regions in other species: MAF, or FASTA in which each sequence is followed by its orthologues, aligned or not"/>
        </section>
    </xml>
    <token name="@PRIOR_EVIDENCE_OPTIONS@"><![CDATA[
        #for $each in $evidence_options.prior
            #if $each
                --prior=$linked($each)
            #end if
        #end for
        #if $evidence_options.orthologs
            --orthologs=$linked($evidence_options.orthologs)
        #end if
    ]]></token>
    <xml name="prior_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <expand macro="prior_input_options"/>
        <expand macro="sources_options"/>
        <expand macro="prior_evidence_options"/>
    </xml>
    <token name="@PRIOR_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        $rna
        @PRIOR_INPUT_OPTIONS@
        @SOURCES_OPTIONS@
        @PRIOR_EVIDENCE_OPTIONS@
    ]]></token>
    <xml name="regions_input_options">
        <section name="input_options" title="Advanced: Input">
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
        </section>
    </xml>
    <token name="@REGIONS_INPUT_OPTIONS@"><![CDATA[
        $input_options.one_strand
        $input_options.mask_lower_case
    ]]></token>
    <xml name="regions_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
                <option value="auto" selected="true">auto</option>
                <option value="plain">plain</option>
                <option value="p-value">p-value</option>
                <option value="log10-p">log10-p</option>
                <option value="density">density</option>
                <option value="ratio">ratio</option>
                <option value="absolute">absolute</option>
                <option value="rank">rank</option>
            </param>
            <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
        </section>
    </xml>
    <token name="@REGIONS_EVIDENCE_OPTIONS@"><![CDATA[
        #if $evidence_options.score_column
            --score-column='$evidence_options.score_column'
        #end if
        #if $evidence_options.score_kind
            --score-kind='$evidence_options.score_kind'
        #end if
        $evidence_options.low_is_bound
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
    ]]></token>
    <xml name="regions_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--control" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <expand macro="regions_input_options"/>
        <expand macro="regions_evidence_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="running_options"/>
    </xml>
    <token name="@REGIONS_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        @REGIONS_INPUT_OPTIONS@
        @REGIONS_EVIDENCE_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @RUNNING_OPTIONS@
    ]]></token>
    <xml name="background_train_input_options">
        <section name="input_options" title="Advanced: Input">
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
        </section>
    </xml>
    <token name="@BACKGROUND_TRAIN_INPUT_OPTIONS@"><![CDATA[
        $input_options.mask_lower_case
    ]]></token>
    <xml name="background_train_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
        </section>
    </xml>
    <token name="@BACKGROUND_TRAIN_EVIDENCE_OPTIONS@"><![CDATA[
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
    ]]></token>
    <xml name="background_train_search_options">
        <section name="search_options" title="Advanced: Search">
            <param argument="--as-published" type="boolean" truevalue="--as-published" falsevalue="" checked="false" label="As published" help="Run the algorithm and settings of the method's paper, not our tuned variant; it is slower, and options that you give still hold. Not for auto"/>
        </section>
    </xml>
    <token name="@BACKGROUND_TRAIN_SEARCH_OPTIONS@"><![CDATA[
        $search_options.as_published
    ]]></token>
    <xml name="background_train_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="auto" selected="true">auto</option>
            <option value="xxmotif">xxmotif: enrichment by p-values</option>
            <option value="discrover">discrover: what tells conditions apart</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="grisotto">grisotto: what fits the priors</option>
            <option value="em">em: expectation maximisation</option>
        </param>
        <param argument="--order" type="integer" min="0" max="8" optional="true" label="Markov order" help="Order of the Markov background; by default, what suits the method and the data"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
            <expand macro="any_text"/>
        </param>
        <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
            <option value="auto" selected="true">auto</option>
            <option value="plain">plain</option>
            <option value="p-value">p-value</option>
            <option value="log10-p">log10-p</option>
            <option value="density">density</option>
            <option value="ratio">ratio</option>
            <option value="absolute">absolute</option>
            <option value="rank">rank</option>
        </param>
        <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
        <param argument="--all-bound" type="boolean" truevalue="--all-bound" falsevalue="" checked="false" label="All bound" help="Even the sequences with low scores are bound, as peaks are: weigh them by score, and do not take them as controls. Implied by --genome, except with --open-chromatin or --ensemble"/>
        <expand macro="background_train_input_options"/>
        <expand macro="background_train_evidence_options"/>
        <expand macro="background_train_search_options"/>
    </xml>
    <token name="@BACKGROUND_TRAIN_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($order)
            --order='$order'
        #end if
        $one_strand
        #if $score_column
            --score-column='$score_column'
        #end if
        #if $score_kind
            --score-kind='$score_kind'
        #end if
        $low_is_bound
        $all_bound
        @BACKGROUND_TRAIN_INPUT_OPTIONS@
        @BACKGROUND_TRAIN_EVIDENCE_OPTIONS@
        @BACKGROUND_TRAIN_SEARCH_OPTIONS@
    ]]></token>
    <xml name="seed_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <expand macro="contrast_input" label="Further contrast" help="For discrover, a replicate or another experiment: its conditions, the most bound first. One file alone is set against its shuffles"/>
            <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
                <option value="auto" selected="true">auto</option>
                <option value="plain">plain</option>
                <option value="p-value">p-value</option>
                <option value="log10-p">log10-p</option>
                <option value="density">density</option>
                <option value="ratio">ratio</option>
                <option value="absolute">absolute</option>
                <option value="rank">rank</option>
            </param>
            <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
            <param argument="--all-bound" type="boolean" truevalue="--all-bound" falsevalue="" checked="false" label="All bound" help="Even the sequences with low scores are bound, as peaks are: weigh them by score, and do not take them as controls. Implied by --genome, except with --open-chromatin or --ensemble"/>
            <param argument="--prior" type="data" format="memepsp,txt" multiple="true" optional="true" label="Priors" help="Where sites are likely, as the tool `prior` or MEME's psp-gen writes it"/>
            <repeat name="each_prior_weight" title="Prior weight">
                <param argument="--prior-weight" type="float" min="0" max="1000000.0" optional="true" label="Prior weight" help="How much each prior counts against the others, in order; by default equally"/>
            </repeat>
            <param argument="--orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues" help="The same regions in other species: MAF, or FASTA in which each sequence is followed by its orthologues, aligned or not"/>
            <param argument="--control-orthologs" type="data" format="fasta,fasta.gz,maf" optional="true" label="Orthologues of the controls" help="Aligned orthologues of the controls, on which xxmotif then calibrates conservation"/>
        </section>
    </xml>
    <token name="@SEED_EVIDENCE_OPTIONS@"><![CDATA[
        #set $given = $evidence_options.contrast_from
        @CONTRAST_WORDS@
        #if $evidence_options.score_column
            --score-column='$evidence_options.score_column'
        #end if
        #if $evidence_options.score_kind
            --score-kind='$evidence_options.score_kind'
        #end if
        $evidence_options.low_is_bound
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
        $evidence_options.all_bound
        #for $each in $evidence_options.prior
            #if $each
                --prior=$linked($each)
            #end if
        #end for
        #for $each in $evidence_options.each_prior_weight
            #if str($each.prior_weight)
                --prior-weight='$each.prior_weight'
            #end if
        #end for
        #if $evidence_options.orthologs
            --orthologs=$linked($evidence_options.orthologs)
        #end if
        #if $evidence_options.control_orthologs
            --control-orthologs=$linked($evidence_options.control_orthologs)
        #end if
    ]]></token>
    <xml name="seed_background_options">
        <section name="background_options" title="Advanced: Background">
            <param argument="--order" type="integer" min="0" max="8" optional="true" label="Markov order" help="Order of the Markov background; by default, what suits the method and the data"/>
        </section>
    </xml>
    <token name="@SEED_BACKGROUND_OPTIONS@"><![CDATA[
        #if str($background_options.order)
            --order='$background_options.order'
        #end if
    ]]></token>
    <xml name="seed_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="auto" selected="true">auto</option>
            <option value="xxmotif">xxmotif: enrichment by p-values</option>
            <option value="discrover">discrover: what tells conditions apart</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="grisotto">grisotto: what fits the priors</option>
            <option value="em">em: expectation maximisation</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="regions_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="search_options"/>
        <expand macro="running_options"/>
        <expand macro="significance_options"/>
        <expand macro="xxmotif_options"/>
        <expand macro="em_options"/>
        <expand macro="discrover_options"/>
        <expand macro="cermit_options"/>
        <expand macro="grisotto_options"/>
    </xml>
    <token name="@SEED_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @REGIONS_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @SEARCH_OPTIONS@
        @RUNNING_OPTIONS@
        @SIGNIFICANCE_OPTIONS@
        @XXMOTIF_OPTIONS@
        @EM_OPTIONS@
        @DISCROVER_OPTIONS@
        @CERMIT_OPTIONS@
        @GRISOTTO_OPTIONS@
    ]]></token>
    <xml name="extend_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="xxmotif" selected="true">xxmotif: enrichment by p-values</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="grisotto">grisotto: what fits the priors</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="spacing_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="search_options"/>
        <expand macro="running_options"/>
        <expand macro="significance_options"/>
        <expand macro="xxmotif_options"/>
        <expand macro="cermit_options"/>
        <expand macro="grisotto_options"/>
    </xml>
    <token name="@EXTEND_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @SPACING_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @SEARCH_OPTIONS@
        @RUNNING_OPTIONS@
        @SIGNIFICANCE_OPTIONS@
        @XXMOTIF_OPTIONS@
        @CERMIT_OPTIONS@
        @GRISOTTO_OPTIONS@
    ]]></token>
    <xml name="refine_search_options">
        <section name="search_options" title="Advanced: Search">
            <param argument="--fit-only" type="boolean" truevalue="--fit-only" falsevalue="" checked="false" label="Fit only" help="Only fit the motifs to the evidence, and keep their order, identifiers and E-values"/>
            <param argument="--min-width" type="integer" min="3" max="30" optional="true" label="Least width" help="Fewest columns; by default the method's"/>
            <param argument="--max-width" type="integer" min="3" max="30" optional="true" label="Greatest width" help="Most columns; by default the method's"/>
            <param argument="--model" type="select" label="Sites in a sequence" help="Sites in a sequence: one (oops), zero or one (zoops), or any number (mops; xxmotif only)">
                <option value="oops">oops</option>
                <option value="zoops" selected="true">zoops</option>
                <option value="mops">mops</option>
            </param>
            <param argument="--max-bases" type="integer" value="250000000" min="1000" label="Max bases" help="The most bases that auto searches, at about 15 bytes each; of more it takes a sample, or the best"/>
            <param argument="--fit" type="select" label="Fit" help="End by fitting each matrix to the scores or the controls; by default, with --method auto on scores alone">
                <option value="auto" selected="true">auto</option>
                <option value="always">always</option>
                <option value="never">never</option>
            </param>
            <param argument="--keep-repeats" type="boolean" truevalue="--keep-repeats" falsevalue="" checked="false" label="Keep repeats" help="Let diverged repeats, such as Alu and poly-A, be motifs; by default they are set apart"/>
            <param argument="--as-published" type="boolean" truevalue="--as-published" falsevalue="" checked="false" label="As published" help="Run the algorithm and settings of the method's paper, not our tuned variant; it is slower, and options that you give still hold. Not for auto"/>
        </section>
    </xml>
    <token name="@REFINE_SEARCH_OPTIONS@"><![CDATA[
        $search_options.fit_only
        #if str($search_options.min_width)
            --min-width='$search_options.min_width'
        #end if
        #if str($search_options.max_width)
            --max-width='$search_options.max_width'
        #end if
        #if $search_options.model
            --model='$search_options.model'
        #end if
        #if str($search_options.max_bases)
            --max-bases='$search_options.max_bases'
        #end if
        #if $search_options.fit
            --fit='$search_options.fit'
        #end if
        $search_options.keep_repeats
        $search_options.as_published
    ]]></token>
    <xml name="refine_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="auto" selected="true">auto</option>
            <option value="xxmotif">xxmotif: enrichment by p-values</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="em">em: expectation maximisation</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="refine_search_options"/>
        <expand macro="spacing_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="running_options"/>
        <expand macro="significance_options"/>
        <expand macro="xxmotif_options"/>
        <expand macro="em_options"/>
        <expand macro="cermit_options"/>
    </xml>
    <token name="@REFINE_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @REFINE_SEARCH_OPTIONS@
        @SPACING_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @RUNNING_OPTIONS@
        @SIGNIFICANCE_OPTIONS@
        @XXMOTIF_OPTIONS@
        @EM_OPTIONS@
        @CERMIT_OPTIONS@
    ]]></token>
    <xml name="hmm_train_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="discrover" selected="true">discrover: what tells conditions apart</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="spacing_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="search_options"/>
        <expand macro="running_options"/>
        <expand macro="significance_options"/>
        <expand macro="discrover_options"/>
    </xml>
    <token name="@HMM_TRAIN_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @SPACING_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @SEARCH_OPTIONS@
        @RUNNING_OPTIONS@
        @SIGNIFICANCE_OPTIONS@
        @DISCROVER_OPTIONS@
    ]]></token>
    <xml name="significance_significance_options">
        <section name="significance_options" title="Advanced: Significance">
            <param argument="--enrichment" type="boolean" truevalue="--enrichment" falsevalue="" checked="false" label="Enrichment" help="The motifs.json comes from other sequences: table its enrichment, as for known motifs"/>
            <param argument="--null-runs" type="integer" min="0" max="100000" optional="true" label="Null runs" help="Searches of null sets that E-values come from; 0 skips them. By default 50 for em, cermit and grisotto, and 0 for the methods that compute E-values"/>
            <param argument="--tier-one" type="boolean" truevalue="--tier-one" falsevalue="" checked="false" label="Tier one" help="Add a table of rank tests that compare each motif's sites with a null"/>
        </section>
    </xml>
    <token name="@SIGNIFICANCE_SIGNIFICANCE_OPTIONS@"><![CDATA[
        $significance_options.enrichment
        #if str($significance_options.null_runs)
            --null-runs='$significance_options.null_runs'
        #end if
        $significance_options.tier_one
    ]]></token>
    <xml name="significance_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--method" type="select" label="Method" help="How to search">
            <option value="auto" selected="true">auto</option>
            <option value="xxmotif">xxmotif: enrichment by p-values</option>
            <option value="discrover">discrover: what tells conditions apart</option>
            <option value="cermit">cermit: what follows the scores</option>
            <option value="grisotto">grisotto: what fits the priors</option>
            <option value="em">em: expectation maximisation</option>
        </param>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <param argument="--format" type="select" optional="true" label="Format" help="How to write the enrichment: as a table, or as motifs that carry it; by default json only for a name that ends in .json">
            <option value="json">json</option>
            <option value="tsv">tsv</option>
        </param>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="significance_significance_options"/>
        <expand macro="spacing_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="search_options"/>
        <expand macro="running_options"/>
        <expand macro="xxmotif_options"/>
        <expand macro="em_options"/>
        <expand macro="discrover_options"/>
        <expand macro="cermit_options"/>
        <expand macro="grisotto_options"/>
    </xml>
    <token name="@SIGNIFICANCE_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if $method
            --method='$method'
        #end if
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #if $format
            --format='$format'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @SIGNIFICANCE_SIGNIFICANCE_OPTIONS@
        @SPACING_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @SEARCH_OPTIONS@
        @RUNNING_OPTIONS@
        @XXMOTIF_OPTIONS@
        @EM_OPTIONS@
        @DISCROVER_OPTIONS@
        @CERMIT_OPTIONS@
        @GRISOTTO_OPTIONS@
    ]]></token>
    <xml name="model_train_evidence_options">
        <section name="evidence_options" title="Advanced: Evidence">
            <param argument="--score-column" type="text" optional="true" label="Score column" help="The column of the table or peak file that holds the scores, by its name or its number from 1">
                <expand macro="any_text"/>
            </param>
            <param argument="--score-kind" type="select" label="Score kind" help="What the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks from 1. auto goes by the column's name">
                <option value="auto" selected="true">auto</option>
                <option value="plain">plain</option>
                <option value="p-value">p-value</option>
                <option value="log10-p">log10-p</option>
                <option value="density">density</option>
                <option value="ratio">ratio</option>
                <option value="absolute">absolute</option>
                <option value="rank">rank</option>
            </param>
            <param argument="--low-is-bound" type="boolean" truevalue="--low-is-bound" falsevalue="" checked="false" label="Low is bound" help="Low scores mean bound; p-values and ranks need no such flag"/>
            <param argument="--direction" type="select" optional="true" label="Direction" help="In a table of fold changes, whose motifs to find: by default of what went up, but of both ways if --score-column names p-values">
                <option value="up">up</option>
                <option value="down">down</option>
                <option value="both">both</option>
            </param>
            <param argument="--all-bound" type="boolean" truevalue="--all-bound" falsevalue="" checked="false" label="All bound" help="Even the sequences with low scores are bound, as peaks are: weigh them by score, and do not take them as controls. Implied by --genome, except with --open-chromatin or --ensemble"/>
        </section>
    </xml>
    <token name="@MODEL_TRAIN_EVIDENCE_OPTIONS@"><![CDATA[
        #if $evidence_options.score_column
            --score-column='$evidence_options.score_column'
        #end if
        #if $evidence_options.score_kind
            --score-kind='$evidence_options.score_kind'
        #end if
        $evidence_options.low_is_bound
        #if $evidence_options.direction
            --direction='$evidence_options.direction'
        #end if
        $evidence_options.all_bound
    ]]></token>
    <xml name="model_train_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" label="Sequences, peaks or genes" help="FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <expand macro="genome_input" label="Genome" help="The genome, as FASTA or 2bit; the input and the controls may then be peaks, reads or coverage"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--control" type="data" format="fasta,fasta.gz,bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam,gff,txt,tsv,csv,xlsx" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <expand macro="score_input_options"/>
        <expand macro="model_train_evidence_options"/>
        <expand macro="peaks_reads_and_coverage_options"/>
        <expand macro="layout_of_the_peak_file_options"/>
        <expand macro="genes_options"/>
        <expand macro="running_options"/>
    </xml>
    <token name="@MODEL_TRAIN_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #set $given = $genome_from
        @GENOME_WORDS@
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        --threads="\${GALAXY_SLOTS:-1}"
        @SCORE_INPUT_OPTIONS@
        @MODEL_TRAIN_EVIDENCE_OPTIONS@
        @PEAKS_READS_AND_COVERAGE_OPTIONS@
        @LAYOUT_OF_THE_PEAK_FILE_OPTIONS@
        @GENES_OPTIONS@
        @RUNNING_OPTIONS@
    ]]></token>
    <xml name="report_input_options">
        <section name="input_options" title="Advanced: Input">
            <param argument="--notes" type="data" format="txt" optional="true" label="Notes" help="How the input was read, for the page: what `regions --notes-output` wrote"/>
            <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
            <param argument="--mask-lower-case" type="boolean" truevalue="--mask-lower-case" falsevalue="" checked="false" label="Mask lower case" help="Read lower case as N, in sequences, controls and the genome: RepeatMasker marks repeats so"/>
            <repeat name="each_motif_id" title="Motif to use">
                <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Use only the motifs with this identifier, name or factor; commas part several">
                    <expand macro="any_text"/>
                </param>
            </repeat>
            <repeat name="each_known_id" title="Known motif to use">
                <param argument="--known-id" type="text" optional="true" label="Known motif to use" help="Use only the known motifs with this identifier, name or factor">
                    <expand macro="any_text"/>
                </param>
            </repeat>
        </section>
    </xml>
    <token name="@REPORT_INPUT_OPTIONS@"><![CDATA[
        #if $input_options.notes
            --notes=$linked($input_options.notes)
        #end if
        $input_options.one_strand
        $input_options.mask_lower_case
        #for $each in $input_options.each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        #for $each in $input_options.each_known_id
            #if $each.known_id
                --known-id='$each.known_id'
            #end if
        #end for
    ]]></token>
    <xml name="report_search_options">
        <section name="search_options" title="Advanced: Search">
            <param argument="--keep-repeats" type="boolean" truevalue="--keep-repeats" falsevalue="" checked="false" label="Keep repeats" help="Let diverged repeats, such as Alu and poly-A, be motifs; by default they are set apart"/>
        </section>
    </xml>
    <token name="@REPORT_SEARCH_OPTIONS@"><![CDATA[
        $search_options.keep_repeats
    ]]></token>
    <xml name="report_genes_options">
        <section name="genes_options" title="Advanced: Genes">
            <param argument="--expressed" type="data" format="txt,tabular,tsv,csv,xlsx" optional="true" label="Expressed genes" help="A list or table of the genes that your cells express. Only those are listed as the factors of known motifs, and a list of genes takes its control from them"/>
        </section>
    </xml>
    <token name="@REPORT_GENES_OPTIONS@"><![CDATA[
        #if $genes_options.expressed
            --expressed=$linked($genes_options.expressed)
        #end if
    ]]></token>
    <xml name="report_inputs">
        <param name="sequences" type="data" format="fasta,fasta.gz,tabular,tsv,csv,xlsx" label="Sequences" help="The sequences, as FASTA"/>
        <param argument="--motifs" type="data" format="json,txt" label="Motifs" help="motifs.json, a file in MEME, JASPAR, TRANSFAC or HOMER format, IUPAC words"/>
        <param argument="--annotation" type="data" format="gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz" optional="true" label="Annotation" help="The genes, as GTF, GFF3 or GenBank, which is the genome too. The input may then be a list or table of genes, and the results name each site's gene"/>
        <param argument="--control" type="data" format="fasta,fasta.gz" multiple="true" optional="true" label="Controls" help="Sequences without the motif"/>
        <param argument="--scores" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Scores" help="A table with a number for each sequence, by name"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--n-motifs" type="integer" min="1" max="100" optional="true" label="Number of motifs" help="Report this many motifs whatever their E-value; by default, those with E &lt; 0.05"/>
        <expand macro="known_input" label="Known motifs" help="Known motifs to compare with"/>
        <param argument="--figures" type="select" optional="true" label="Figures for a paper" help="Also save each logo and plot for a paper, with its numbers in a table beside it">
            <option value="svg">svg</option>
            <option value="pdf">pdf</option>
            <option value="png">png</option>
        </param>
        <expand macro="background_input" label="Background" help="By default one is trained on the controls, or else on the input"/>
        <expand macro="report_input_options"/>
        <expand macro="seed_evidence_options"/>
        <expand macro="seed_background_options"/>
        <expand macro="report_options"/>
        <expand macro="families_options"/>
        <expand macro="report_search_options"/>
        <expand macro="running_options"/>
        <expand macro="report_genes_options"/>
    </xml>
    <token name="@REPORT_ARGUMENTS@"><![CDATA[
        $linked($sequences)
        --motifs=$linked($motifs)
        #if $annotation
            --annotation=$linked($annotation)
        #end if
        #for $each in $control
            #if $each
                --control=$linked($each)
            #end if
        #end for
        #if $scores
            --scores=$linked($scores)
        #end if
        $rna
        #if str($n_motifs)
            --n-motifs='$n_motifs'
        #end if
        #set $given = $known_from
        @KNOWN_WORDS@
        #if $figures
            --figures='$figures'
        #end if
        #set $given = $background_from
        @BACKGROUND_WORDS@
        --threads="\${GALAXY_SLOTS:-1}"
        @REPORT_INPUT_OPTIONS@
        @SEED_EVIDENCE_OPTIONS@
        @SEED_BACKGROUND_OPTIONS@
        @REPORT_OPTIONS@
        @FAMILIES_OPTIONS@
        @REPORT_SEARCH_OPTIONS@
        @RUNNING_OPTIONS@
        @REPORT_GENES_OPTIONS@
    ]]></token>
    <xml name="evaluate_inputs">
        <param argument="--top" type="integer" min="1" optional="true" label="Top" help="Count only this many first motifs, and their sites"/>
        <param argument="--database" type="data" format="json,txt" optional="true" label="Database" help="Known motifs of any factor, or jaspar: counts the found ones that are like none"/>
        <param argument="--motifs" type="data" format="json,txt" optional="true" label="Motifs" help="The motifs that were found, best first"/>
        <param argument="--sites" type="data" format="bed,encodepeak,interval" optional="true" label="Sites" help="The sites that were found; by default --motifs are scanned for"/>
        <param argument="--model" type="data" format="json" optional="true" label="Model" help="The model that was trained, to try on --test or --variants"/>
        <param argument="--sequences" type="data" format="fasta,fasta.gz" optional="true" label="Sequences" help="The sequences that the sites lie in"/>
        <param argument="--true-sites" type="data" format="bed,encodepeak,interval" optional="true" label="True sites" help="The true sites: gives nCC and site measures"/>
        <param argument="--known" type="data" format="json,txt" optional="true" label="Known motifs" help="The true motifs: gives the distances from them"/>
        <param argument="--test" type="data" format="fasta,fasta.gz" optional="true" label="Test" help="Other bound sequences: gives the first motif's AUC"/>
        <param argument="--test-control" type="data" format="fasta,fasta.gz" optional="true" label="Test control" help="Unbound sequences to set against --test"/>
        <param argument="--variants" type="data" format="tabular,tsv,csv,xlsx" optional="true" label="Variants" help="Measured effects, in the columns left, ref, alt, right and effect: gives their rank correlation"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
    </xml>
    <token name="@EVALUATE_ARGUMENTS@"><![CDATA[
        #if str($top)
            --top='$top'
        #end if
        #if $database
            --database=$linked($database)
        #end if
        #if $motifs
            --motifs=$linked($motifs)
        #end if
        #if $sites
            --sites=$linked($sites)
        #end if
        #if $model
            --model=$linked($model)
        #end if
        #if $sequences
            --sequences=$linked($sequences)
        #end if
        #if $true_sites
            --true-sites=$linked($true_sites)
        #end if
        #if $known
            --known=$linked($known)
        #end if
        #if $test
            --test=$linked($test)
        #end if
        #if $test_control
            --test-control=$linked($test_control)
        #end if
        #if $variants
            --variants=$linked($variants)
        #end if
        $rna
        $one_strand
    ]]></token>
    <xml name="simulate_inputs">
        <param argument="--experiment" type="boolean" truevalue="--experiment" falsevalue="" checked="false" label="Experiment" help="Also write the sequences as peaks in a genome, with variants that break their sites, and counts in which a treatment doubles the peaks that hold the last motif"/>
        <param argument="--n-sequences" type="integer" value="1000" min="1" label="Number of sequences" help="Sequences to make"/>
        <param argument="--n-controls" type="integer" min="0" optional="true" label="Number of controls" help="Controls to make; by default as many as sequences"/>
        <param argument="--length" type="integer" value="100" min="1" label="Length" help="Bases in each sequence"/>
        <param argument="--max-length" type="integer" min="1" optional="true" label="Greatest length" help="Draw lengths evenly from --length up to this"/>
        <param argument="--background" type="data" format="txt" optional="true" label="Background" help="Draw the bases from this Markov model; by default they are uniform"/>
        <param argument="--source" type="data" format="fasta,fasta.gz" optional="true" label="Source" help="Cut the sequences from this real sequence"/>
        <param argument="--order" type="integer" min="0" max="8" optional="true" label="Markov order" help="Draw the bases from a Markov model of --source, of this order"/>
        <param argument="--motifs" type="data" format="json,txt" optional="true" label="Motifs" help="Matrices to plant; by default random ones"/>
        <repeat name="each_motif_id" title="Motif to use">
            <param argument="--motif-id" type="text" optional="true" label="Motif to use" help="Plant only the motifs with this identifier or name">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <repeat name="each_word" title="Word">
            <param argument="--word" type="text" optional="true" label="Word" help="A word to plant, such as TGASTCA">
                <expand macro="any_text"/>
            </param>
        </repeat>
        <repeat name="each_width" title="Width">
            <param argument="--width" type="integer" min="1" max="100" optional="true" label="Width" help="Columns of a random motif; by default 10"/>
        </repeat>
        <repeat name="each_bits" title="Bits">
            <param argument="--bits" type="float" min="0" optional="true" label="Bits" help="Information in a random motif; by default 1.4 for each column"/>
        </repeat>
        <repeat name="each_share" title="Share">
            <param argument="--share" type="float" min="0" max="1" optional="true" label="Share" help="Share of the sequences with a site; by default 0.5. Give this, --width and --bits once for all motifs, or once for each"/>
        </repeat>
        <param argument="--site-spread" type="float" min="0" optional="true" label="Site spread" help="Standard deviation, in bases, of the sites' places; by default they lie anywhere"/>
        <param argument="--site-centre" type="float" value="0.5" min="0" max="1" label="Site centre" help="Where sites gather, given --site-spread: 0 is the start and 1 the end"/>
        <param argument="--score-effect" type="float" value="2.0" label="Score effect" help="What a site of the first motif adds to a standard normal score"/>
        <param argument="--decoys" type="data" format="json,txt" optional="true" label="Decoys" help="Matrices to plant in sequences and controls alike"/>
        <param argument="--n-decoys" type="integer" value="0" min="0" max="100" label="Number of decoys" help="Random decoys, as wide and informative as the first motif"/>
        <param argument="--decoy-share" type="float" value="0.5" min="0" max="1" label="Decoy share" help="Share of each set with a site of a decoy"/>
        <param argument="--rna" type="boolean" truevalue="--rna" falsevalue="" checked="false" label="RNA" help="The sequences are RNA: use one strand, and write U"/>
        <param argument="--one-strand" type="boolean" truevalue="--one-strand" falsevalue="" checked="false" label="One strand" help="Use only the strand as written, for DNA too"/>
        <param argument="--seed" type="integer" value="1" min="0" label="Random seed" help="Seed of the random numbers"/>
    </xml>
    <token name="@SIMULATE_ARGUMENTS@"><![CDATA[
        $experiment
        #if str($n_sequences)
            --n-sequences='$n_sequences'
        #end if
        #if str($n_controls)
            --n-controls='$n_controls'
        #end if
        #if str($length)
            --length='$length'
        #end if
        #if str($max_length)
            --max-length='$max_length'
        #end if
        #if $background
            --background=$linked($background)
        #end if
        #if $source
            --source=$linked($source)
        #end if
        #if str($order)
            --order='$order'
        #end if
        #if $motifs
            --motifs=$linked($motifs)
        #end if
        #for $each in $each_motif_id
            #if $each.motif_id
                --motif-id='$each.motif_id'
            #end if
        #end for
        #for $each in $each_word
            #if $each.word
                --word='$each.word'
            #end if
        #end for
        #for $each in $each_width
            #if str($each.width)
                --width='$each.width'
            #end if
        #end for
        #for $each in $each_bits
            #if str($each.bits)
                --bits='$each.bits'
            #end if
        #end for
        #for $each in $each_share
            #if str($each.share)
                --share='$each.share'
            #end if
        #end for
        #if str($site_spread)
            --site-spread='$site_spread'
        #end if
        #if str($site_centre)
            --site-centre='$site_centre'
        #end if
        #if str($score_effect)
            --score-effect='$score_effect'
        #end if
        #if $decoys
            --decoys=$linked($decoys)
        #end if
        #if str($n_decoys)
            --n-decoys='$n_decoys'
        #end if
        #if str($decoy_share)
            --decoy-share='$decoy_share'
        #end if
        $rna
        $one_strand
        #if str($seed)
            --seed='$seed'
        #end if
    ]]></token>
</macros>
