<!-- Written by `make generate`. Do not edit. -->
<tool id="motifsmith_activity" name="motifsmith activity" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>follows each family of motifs over samples or cells</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
    #def call
        motifsmith activity @ACTIVITY_ARGUMENTS@ --output results
    #end def
    @RUN@
    ]]></command>
    <inputs>
        <expand macro="activity_inputs"/>
    </inputs>
    <outputs>
        <data name="report_html" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
        <data name="activity_tsv" format="tabular" from_work_dir="results/activity.tsv" label="${tool.name} on ${on_string}: z-scores"/>
        <data name="effects_tsv" format="tabular" from_work_dir="results/effects.tsv" label="${tool.name} on ${on_string}: effects"/>
        <data name="families_tsv" format="tabular" from_work_dir="results/families.tsv" label="${tool.name} on ${on_string}: families"/>
        <expand macro="figures"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <param name="sequences" value="example_sequences.fa" ftype="fasta"/>
            <conditional name="known_from">
                <param name="source" value="history"/>
                <param name="dataset" value="example_motifs.meme" ftype="txt"/>
            </conditional>
            <param name="matrix" value="example_counts.tsv" ftype="tabular"/>
            <param name="groups" value="example_samples.tsv" ftype="tabular"/>
            <output name="activity_tsv">
                <assert_contents>
                    <has_text_matching expression="b3\nGATA\t-"/>
                </assert_contents>
            </output>
            <output name="families_tsv">
                <assert_contents>
                    <has_text_matching expression="\nGATA\t.*e-[1-9]\d\tb\ta\t"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Follow each family of motifs over samples or cells: a z-score and an effect for each column of a matrix.

The matrix has a row for each peak or gene, and holds counts or logarithms. Depth, G-C content, CpG, length and mean
signal are allowed for. With --genome, the input may be peaks, or the matrix itself if its rows name places; with
--annotation too, genes. With --groups, the families are tested for differences, with the columns as replicates.

**What you get**

These datasets: report, z-scores, effects, families, figures.
    ]]></help>
    <expand macro="citations"/>
</tool>
