<tool id="motifsmith_evaluate" name="motifsmith evaluate" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>measures accuracy against a known answer</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith evaluate @EVALUATE_ARGUMENTS@ --output accuracy.json
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="evaluate_inputs"/>
    </inputs>
    <outputs>
        <data name="output" format="json" from_work_dir="accuracy.json" label="${tool.name} on ${on_string}: accuracy"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <param name="known" value="motif.meme" ftype="txt"/>
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="true_sites" value="sites.bed" ftype="bed"/>
            <output name="output">
                <assert_contents>
                    <has_text_matching expression="&quot;sTP&quot;: ?42"/>
                    <has_text_matching expression="&quot;first_right&quot;: ?1"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Judges the motifs or sites that any finder reported, by whichever answers you have:

- *true sites*, with their sequences: the correlation of covered bases (nCC), and the sensitivity (sSn) and
  precision (sPPV) of sites;
- *known motifs*: how near the found ones are to them, and how many of their families are found;
- *test sequences and their controls*: how well the motifs, or a model, tell them apart (ROC AUC);
- *variants with measured effects*: how well the predicted effects follow them (Spearman's correlation).
    ]]></help>
    <expand macro="citations"/>
</tool>
