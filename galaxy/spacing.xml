<!-- Written by `make generate`. Do not edit. -->
<tool id="motifsmith_spacing" name="motifsmith spacing" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>finds which motifs go together</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
    #def call
        motifsmith spacing @SPACING_ARGUMENTS@ --output results
    #end def
    @RUN@
    ]]></command>
    <inputs>
        <expand macro="spacing_inputs"/>
    </inputs>
    <outputs>
        <data name="report_html" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
        <data name="spacings_tsv" format="tabular" from_work_dir="results/spacings.tsv" label="${tool.name} on ${on_string}: fixed gaps"/>
        <data name="composites_meme" format="txt" from_work_dir="results/composites.meme" label="${tool.name} on ${on_string}: composite motifs"/>
        <data name="periodicity_tsv" format="tabular" from_work_dir="results/periodicity.tsv" label="${tool.name} on ${on_string}: helical periodicity"/>
        <data name="cooccurrence_tsv" format="tabular" from_work_dir="results/cooccurrence.tsv" label="${tool.name} on ${on_string}: co-occurrence"/>
        <expand macro="figures"/>
    </outputs>
    <tests>
        <test expect_num_outputs="5">
            <param name="sequences" value="example_sequences.fa" ftype="fasta"/>
            <param name="motifs" value="example_motifs.meme" ftype="txt"/>
            <output name="spacings_tsv">
                <assert_contents>
                    <has_text_matching expression="AP1\tGATA\t4\tFF"/>
                </assert_contents>
            </output>
            <output name="composites_meme">
                <assert_contents>
                    <has_text_matching expression="TGACTCAG[A-Z]{4}AGATAAGC"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="5">
            <param name="sequences" value="example_peaks.bed" ftype="bed"/>
            <param name="motifs" value="example_motifs.meme" ftype="txt"/>
            <section name="pairs_options">
                <param name="weak_partners" value="true"/>
            </section>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="example_genome.fa" ftype="fasta"/>
            </conditional>
            <output name="spacings_tsv">
                <assert_contents>
                    <has_text_matching expression="AP1\tGATA\t4\tFF"/>
                </assert_contents>
            </output>
            <output name="composites_meme">
                <assert_contents>
                    <has_text_matching expression="TGACTCAG[A-Z]{4}AGATAAGC"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Find which motifs go together: at a fixed gap, in step with the helix, or merely in the same sequences.

All pairs are tried, a motif with itself too, in every orientation. Sites that gather at the summit, overlapping matches
and repeats do not pass for a pair. With --genome, the input may be peaks.

**What you get**

These datasets: report, fixed gaps, composite motifs, helical periodicity, co-occurrence, figures.
    ]]></help>
    <expand macro="citations"/>
</tool>
