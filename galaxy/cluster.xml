<tool id="motifsmith_cluster" name="motifsmith cluster" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>merges motifs into families</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith cluster @CLUSTER_ARGUMENTS@ --output results
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="cluster_inputs"/>
    </inputs>
    <outputs>
        <expand macro="figures"/>
        <data name="meme" format="txt" from_work_dir="results/families.meme" label="${tool.name} on ${on_string}: families (MEME)"/>
        <data name="members" format="tabular" from_work_dir="results/members.tsv" label="${tool.name} on ${on_string}: members"/>
        <data name="page" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
    </outputs>
    <tests>
        <test expect_num_outputs="4">
            <param name="figures" value="svg"/>
            <param name="motifs" value="motif.meme,others.jaspar" ftype="txt"/>
            <output_collection name="figure_files" type="list" count="9">
                <element name="GATA1_logo.svg" ftype="svg">
                    <assert_contents>
                        <has_text text="89mm"/>
                    </assert_contents>
                </element>
            </output_collection>
            <output name="members">
                <assert_contents>
                    <has_text_matching expression="planted_1\tMAFK\t"/>
                    <has_text_matching expression="K2\tGATA1\t"/>
                    <has_n_lines n="4"/>
                </assert_contents>
            </output>
            <output name="page">
                <assert_contents>
                    <has_text text="3 motifs in 2 families"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Merges the motifs of many samples or programs, or those of a database, into families. Shifts and strands are allowed
for. Each family gets one matrix, and a name from its members' factors or, failing that, from **Known motifs**.

The report shows each family's members aligned. The table gives each motif's family, offset and strand.
    ]]></help>
    <expand macro="citations"/>
</tool>
