<!-- Written by `make generate`. Do not edit. -->
<tool id="motifsmith_variant_effect" name="motifsmith variant-effect" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>says how each allele of some variants changes the predicted binding</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
    #def call
        motifsmith variant-effect @VARIANT_EFFECT_ARGUMENTS@ --output results
    #end def
    @RUN@
    ]]></command>
    <inputs>
        <expand macro="variant_effect_inputs"/>
    </inputs>
    <outputs>
        <data name="variants_tsv" format="tabular" from_work_dir="results/variants.tsv" label="${tool.name} on ${on_string}: effects"/>
        <data name="variants_vcf" format="vcf" from_work_dir="results/variants.vcf" label="${tool.name} on ${on_string}: annotated VCF">
            <filter>output_options['write_vcf']</filter>
        </data>
        <data name="report_html" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
        <expand macro="figures"/>
    </outputs>
    <tests>
        <test expect_num_outputs="3">
            <param name="variants" value="example_variants.vcf" ftype="vcf"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="example_genome.fa" ftype="fasta"/>
            </conditional>
            <param name="model" value="example_model.json" ftype="json"/>
            <section name="output_options">
                <param name="write_vcf" value="true"/>
            </section>
            <output name="variants_tsv">
                <assert_contents>
                    <has_text_matching expression="in_AP1\t\w\t\w\t-[1-9]\.\d+\t[01]\.\d+\tok\tAP1"/>
                </assert_contents>
            </output>
            <output name="variants_vcf">
                <assert_contents>
                    <has_text_matching expression="MS_EFFECT=-"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="2">
            <param name="motifs" value="example_motifs.meme" ftype="txt"/>
            <param name="variants" value="example_variants.vcf" ftype="vcf"/>
            <conditional name="genome_from">
                <param name="source" value="history"/>
                <param name="dataset" value="example_genome.fa" ftype="fasta"/>
            </conditional>
            <output name="report_html">
                <assert_contents>
                    <has_text_matching expression="in_AP1"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Say how each allele of some variants changes the predicted binding, and whose site it makes or breaks.

Give a model from discover, known motifs, or both. With both, the effect is the model's and the motifs name the site.

**What you get**

These datasets: effects, annotated VCF, report, figures.
    ]]></help>
    <expand macro="citations"/>
</tool>
