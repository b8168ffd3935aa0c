<tool id="motifsmith_discover" name="motifsmith discover" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>finds motifs in sequences, peaks or genes</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith discover @DISCOVER_ARGUMENTS@ --png --output results
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="discover_inputs"/>
        <expand macro="further_results">
            <option value="record">Record of the run: version, options and checksums</option>
        </expand>
    </inputs>
    <outputs>
        <data name="record" format="json" from_work_dir="results/run.json" label="${tool.name} on ${on_string}: record">
            <filter>further and 'record' in further</filter>
        </data>
        <expand macro="results"/>
    </outputs>
    <tests>
        <test expect_num_outputs="7">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="control" value="control.fa.gz" ftype="fasta.gz"/>
            <param name="further" value="json,record"/>
            <output name="meme">
                <assert_contents>
                    <has_text_matching expression="TGACTCAGC|GCTGAGTCA"/>
                </assert_contents>
            </output>
            <output name="table">
                <assert_contents>
                    <has_text_matching expression="motif_1\t.*\tsignificant\tyes"/>
                </assert_contents>
            </output>
            <output name="sites">
                <assert_contents>
                    <has_text_matching expression="seq_1\t\d+\t\d+\tmotif_1"/>
                </assert_contents>
            </output>
            <output name="page">
                <assert_contents>
                    <has_text text="&lt;svg"/>
                    <has_text_matching expression="TGACTCAGC|GCTGAGTCA"/>
                </assert_contents>
            </output>
            <output name="logos">
                <assert_contents>
                    <has_size min="1000"/>
                </assert_contents>
            </output>
            <output name="record">
                <assert_contents>
                    <has_text text="control.fa.gz"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="5">
            <param name="sequences" value="peaks.bed" ftype="bed"/>
            <conditional name="genome_from">
                <param name="source" value="cached"/>
                <param name="build" value="tiny"/>
            </conditional>
            <param name="n_motifs" value="1"/>
            <conditional name="known_from">
                <param name="source" value="history"/>
                <param name="dataset" value="motif.meme" ftype="txt"/>
            </conditional>
            <output name="table">
                <assert_contents>
                    <has_text text="planted_1"/>
                </assert_contents>
            </output>
            <output name="sites">
                <assert_contents>
                    <has_text_matching expression="chr1\t3\d\t4\d\tmotif_1"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="7">
            <param name="sequences" value="genes.txt" ftype="txt"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="genome.fa" ftype="fasta"/>
            </conditional>
            <param name="annotation" value="genes.gff3" ftype="gff3"/>
            <param name="n_motifs" value="1"/>
            <output name="genes">
                <assert_contents>
                    <has_text_matching expression="motif_1\tgene\d+\tSYM\d+"/>
                </assert_contents>
            </output>
            <output name="page">
                <assert_contents>
                    <has_text text="Genes that hold each motif"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="5">
            <param name="sequences" value="probes.tsv" ftype="tabular"/>
            <assert_stderr>
                <has_text text="read as a table with sequences in column 2"/>
            </assert_stderr>
        </test>
        <test expect_num_outputs="5">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="method" value="discrover"/>
            <section name="search_options">
                <param name="as_published" value="true"/>
            </section>
            <section name="discrover_options">
                <param name="widths" value="9"/>
            </section>
            <output name="page">
                <assert_contents>
                    <has_text text="Discrover ran as published"/>
                </assert_contents>
            </output>
            <output name="table">
                <assert_contents>
                    <has_text_matching expression="motif_1\t.*\tsignificant\tyes"/>
                </assert_contents>
            </output>
        </test>
        <test expect_failure="true" expect_exit_code="1">
            <param name="sequences" value="protein.fa" ftype="fasta"/>
            <assert_stderr>
                <has_text_matching expression="motifsmith: error: .*protein.fa.*looks like protein"/>
            </assert_stderr>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds the short DNA or RNA patterns that a protein binds, says which of them are real, and shows where they occur.
The defaults suit most data, and large inputs need no subsampling.

**What to give it**

- *ChIP-seq, CUT&RUN or ATAC-seq*: the peaks (BED or narrowPeak) and a genome, or their sequences as FASTA.
- *CLIP*: the bound sequences, unbound ones as controls, and **RNA** switched on.
- *Genes*: a list of them, or the table of DESeq2 or edgeR, with a genome and its annotation.
- *Arrays*: the table of probes and their intensities.
- *Any ranked sequences*: the sequences, and a table with a score for each.

Controls and scores are optional, and make weak motifs easier to find. Choose **Known motifs** to learn which
proteins the motifs resemble.

**What you get**

@RESULTS_HELP@
    ]]></help>
    <expand macro="citations"/>
</tool>
