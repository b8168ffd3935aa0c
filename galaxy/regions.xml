<tool id="motifsmith_regions" name="motifsmith regions" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>cuts sequences at peaks, genes, reads or coverage</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith regions @REGIONS_ARGUMENTS@ --output sequences.fa --scores-output scores.tsv --notes-output notes.txt
            ## Controls of reads or coverage go into the scores. Each other control becomes a set of sequences.
            #set $signals = ['bam', 'bigwig', 'bedgraph']
            #if $sequences.ext in $signals or str($peaks_reads_and_coverage_options.input_kind) in ['reads', 'coverage']
                #silent $signals.append('bed')
            #end if
            #set $n_sets = 0
            #for $each in $control
                #if $each and $each.ext not in $signals
                    #set $n_sets += 1
                #end if
            #end for
            ## The genome gives a control. Genes, and peaks that are cut to those that changed, may bring their own.
            #set $more = $peaks_reads_and_coverage_options
            #set $implied = $annotation or str($more.max_fdr) or str($more.top)
            #for $number in range($n_sets or int(bool($implied or not $more.no_genome_controls)))
                --control-output 'control_${number + 1}.fa'
            #end for
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="regions_inputs"/>
    </inputs>
    <outputs>
        <collection name="controls" type="list" label="${tool.name} on ${on_string}: controls">
            <discover_datasets pattern="(?P&lt;designation&gt;control_\d+)\.fa" format="fasta"/>
            <filter>control or annotation or not peaks_reads_and_coverage_options['no_genome_controls'] or peaks_reads_and_coverage_options['max_fdr'] or peaks_reads_and_coverage_options['top']</filter>
        </collection>
        <data name="notes" format="txt" from_work_dir="notes.txt" label="${tool.name} on ${on_string}: how the input was read"/>
        <data name="region_scores" format="tabular" from_work_dir="scores.tsv" label="${tool.name} on ${on_string}: scores"/>
        <data name="output" format="fasta" from_work_dir="sequences.fa" label="${tool.name} on ${on_string}: sequences"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <param name="sequences" value="peaks.bed" ftype="bed"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="genome.fa" ftype="fasta"/>
            </conditional>
            <param name="control" value="control.fa.gz" ftype="fasta.gz"/>
            <section name="peaks_reads_and_coverage_options">
                <param name="top" value="5"/>
            </section>
            <output name="output">
                <assert_contents>
                    <has_text text="&gt;chr1:4700-4750"/>
                    <has_n_lines n="10"/>
                </assert_contents>
            </output>
            <output name="region_scores">
                <assert_contents>
                    <has_text_matching expression="chr1:4700-4750\t159"/>
                </assert_contents>
            </output>
            <output_collection name="controls" type="list" count="1"/>
        </test>
        <test expect_num_outputs="4">
            <param name="sequences" value="genes.txt" ftype="txt"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="genome.fa" ftype="fasta"/>
            </conditional>
            <param name="annotation" value="genes.gff3" ftype="gff3"/>
            <output name="output">
                <assert_contents>
                    <has_text text="&gt;gene2::chr1:100-150(+)"/>
                </assert_contents>
            </output>
            <output name="notes">
                <assert_contents>
                    <has_text text="read as 30 genes"/>
                </assert_contents>
            </output>
            <output_collection name="controls" type="list" count="1"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Cuts the sequences to search out of a genome. From peaks it takes a window around each summit, or the whole peak.
From reads (BAM) or coverage (bigWig, bedGraph) it first finds the regions that stand out, against a control if
you give one. From a list or table of genes and an annotation it takes promoters, UTRs or transcripts.
**motifsmith discover** does all this itself when it has a genome.

**What you get**

- **sequences**: FASTA, named by their coordinates. Switch on **Genomic names** in later tools to get sites in
  genome coordinates, and **All bound** if every sequence is a peak.
- **scores**: how strongly each is bound, for the **Scores** field of later tools. All are 0 if the input has none.
- **controls**: a set of sequences for each control that is peaks, genes or FASTA. Without one, peaks get matched
  windows of the genome, and genes the other genes. Give them to later tools as **Controls**.
- **how the input was read**: check this line. The **Notes** field of **motifsmith report** takes it.
    ]]></help>
    <expand macro="citations"/>
</tool>
