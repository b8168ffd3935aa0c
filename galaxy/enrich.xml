<tool id="motifsmith_enrich" name="motifsmith enrich" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>says which known motifs mark groups or follow a score</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith enrich @ENRICH_ARGUMENTS@ --output results
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="enrich_inputs"/>
    </inputs>
    <outputs>
        <expand macro="figures"/>
        <expand macro="gene_results"/>
        <data name="meme" format="txt" from_work_dir="results/enriched.meme" label="${tool.name} on ${on_string}: enriched motifs (MEME)"/>
        <data name="table" format="tabular" from_work_dir="results/enrichment.tsv" label="${tool.name} on ${on_string}: every motif"/>
        <data name="families" format="tabular" from_work_dir="results/families.tsv" label="${tool.name} on ${on_string}: families"/>
        <data name="page" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="groups" value="groups.tsv" ftype="tabular"/>
            <conditional name="known_from">
                <param name="source" value="history"/>
                <param name="dataset" value="motif.meme" ftype="txt"/>
            </conditional>
            <output name="families">
                <assert_contents>
                    <has_text_matching expression="\nbound\t\S+\tplanted_1\t\S*\t\d\S*\t\S+e-1\d\t"/>
                    <has_n_lines n="3"/>
                </assert_contents>
            </output>
            <output name="page">
                <assert_contents>
                    <has_text text="leads in bound"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="4">
            <param name="sequences" value="peaks.bed" ftype="bed"/>
            <conditional name="genome_from">
                <param name="source" value="cached"/>
                <param name="build" value="tiny"/>
            </conditional>
            <conditional name="known_from">
                <param name="source" value="jaspar"/>
                <param name="taxon" value="jaspar:vertebrates"/>
            </conditional>
            <output name="page">
                <assert_contents>
                    <has_text_matching expression="JUN\S* is the most enriched"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="6">
            <param name="sequences" value="genes.txt" ftype="txt"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="genome.fa" ftype="fasta"/>
            </conditional>
            <param name="annotation" value="genes.gff3" ftype="gff3"/>
            <conditional name="known_from">
                <param name="source" value="history"/>
                <param name="dataset" value="motif.meme" ftype="txt"/>
            </conditional>
            <output name="genes">
                <assert_contents>
                    <has_text_matching expression="planted_1\tgene\d+\t"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Tests known motifs, such as JASPAR's, and reports them by family, so that one factor does not fill the table. G-C
content, CpG and length are allowed for.

**What to give it**

- *Clusters or cell types*: the sequences or peaks, and **Groups**: a table with a name and a label for each.
- *Fold changes or activities*: a table of **Scores**. Both directions are tested.
- *One set*: **Controls** if you have them. Otherwise the sequences are set against their shuffles.
- *Genes*: a list, or the table of DESeq2 or edgeR, with a genome and an **Annotation**. The other genes are the control.

**What you get**

- **report**: a heat map of families by group or by score, with logos.
- **families**: a line for each group and family, from the most enriched to the most depleted. An effect above 0 is
  enrichment, and a q-value below 0.05 is significant. *explained_by* names a stronger family on whose sites this one rides.
- **every motif**: the same for each motif.
- **enriched motifs**: the best matrix of each enriched family, for **motifsmith score** or **scan**.
- **genes** and **sites with their genes**, if there is an annotation: the genes that hold each of those motifs.
    ]]></help>
    <expand macro="citations"/>
</tool>
