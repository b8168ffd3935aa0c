<tool id="motifsmith_refine" name="motifsmith refine" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>fits matrices to the sequences</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith refine @REFINE_ARGUMENTS@ --output motifs.json
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="refine_inputs"/>
    </inputs>
    <outputs>
        <expand macro="stage_output" content="motifs"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <output name="output">
                <assert_contents>
                    <has_text_matching expression="TGACTCAGC|GCTGAGTCA"/>
                    <has_text_matching expression="&quot;log_evalue&quot;: ?-"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <section name="search_options">
                <param name="fit_only" value="true"/>
            </section>
            <output name="output">
                <assert_contents>
                    <has_text text="Matrix fitted to"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Turns seeds into position weight matrices that fit your sequences, chooses their widths, and merges those that are
the same motif. It also takes your own matrices (MEME, JASPAR, TRANSFAC or HOMER) as starting points. A motif
that does not come from **seed** has not been through the search that its E-value allows for.

With **Fit only** there is no search. Each of your motifs is adjusted so that it predicts the scores, or tells the
sequences from the controls, and keeps its name and its E-value.

@STAGE_HELP@
    ]]></help>
    <expand macro="citations"/>
</tool>
