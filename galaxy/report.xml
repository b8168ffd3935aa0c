<tool id="motifsmith_report" name="motifsmith report" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>shows motifs in a set of sequences</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith report @REPORT_ARGUMENTS@ --png --output results
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="report_inputs"/>
        <expand macro="further_results"/>
    </inputs>
    <outputs>
        <expand macro="results"/>
    </outputs>
    <tests>
        <test expect_num_outputs="7">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <conditional name="known_from">
                <param name="source" value="jaspar"/>
                <param name="taxon" value="jaspar:vertebrates"/>
            </conditional>
            <param name="further" value="tables,composites"/>
            <output name="page">
                <assert_contents>
                    <has_text text="planted_1"/>
                    <has_text text="Mafk"/>
                </assert_contents>
            </output>
            <output name="sites">
                <assert_contents>
                    <has_text_matching expression="seq_1\t36\t46\tplanted_1"/>
                </assert_contents>
            </output>
            <output_collection name="tables" type="list" count="5"/>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Finds the sites of a set of motifs in your sequences and writes a page about each. It ends a step-by-step search,
and also shows any other motifs (MEME, JASPAR, TRANSFAC or HOMER) in your data.

After a search, give it the sequences *before* masking, with the controls, scores and background of the search.

**What you get**

@RESULTS_HELP@
    ]]></help>
    <expand macro="citations"/>
</tool>
