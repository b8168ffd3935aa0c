<tool id="motifsmith_score" name="motifsmith score" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>makes a table of motif scores for each sequence or peak</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith score @SCORE_ARGUMENTS@ --output scores
            #if $track
                --contributions-output track.bedgraph
            #end if
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="score_inputs"/>
        <param name="track" type="boolean" label="With a model, also give each base's contribution" help="A track for a genome browser"/>
    </inputs>
    <outputs>
        <data name="sequence_names" format="tabular" from_work_dir="scores.sequences.tsv" label="${tool.name} on ${on_string}: names of the rows">
            <filter>format == 'mtx'</filter>
        </data>
        <data name="motif_names" format="tabular" from_work_dir="scores.motifs.tsv" label="${tool.name} on ${on_string}: names of the columns">
            <filter>format == 'mtx'</filter>
        </data>
        <data name="contributions" format="bedgraph" from_work_dir="track.bedgraph" label="${tool.name} on ${on_string}: contributions">
            <filter>track</filter>
        </data>
        <data name="output" format="tabular" from_work_dir="scores" label="${tool.name} on ${on_string}: table">
            <change_format>
                <when input="format" value="mtx" format="mtx"/>
            </change_format>
        </data>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <output name="output" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="sequence\tplanted_1\nseq_1\t[5-9]\.\d{4}\n"/>
                    <has_n_lines n="61"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="3">
            <param name="sequences" value="peaks.bed" ftype="bed"/>
            <conditional name="genome_from">
                <param name="source" value="cached"/>
                <param name="build" value="tiny"/>
            </conditional>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <param name="value" value="sites"/>
            <param name="p_value" value="0.00001"/>
            <param name="format" value="mtx"/>
            <output name="output" ftype="mtx">
                <assert_contents>
                    <has_text_matching expression="integer general\n60 1 4\d\n1 1 1\n"/>
                </assert_contents>
            </output>
            <output name="sequence_names">
                <assert_contents>
                    <has_n_lines n="60"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="2">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="model" value="example_model.json" ftype="json"/>
            <param name="track" value="true"/>
            <output name="output" ftype="tabular">
                <assert_contents>
                    <has_text_matching expression="sequence\tprediction\nseq_1\t[1-9]\.\d{6}\n"/>
                </assert_contents>
            </output>
            <output name="contributions" ftype="bedgraph">
                <assert_contents>
                    <has_text_matching expression="seq_1\t40\t41\t[01]\.\d{4}\n"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Writes a row for each sequence or peak, in the input's order, and a column for each motif. Use it to find the peaks
that hold a motif, or as features for a model or a single-cell analysis.

The default value, occupancy, is ln of the mean odds of all the windows: above 0, the sequence fits the motif better
than the background does. The format *mtx* is sparse, for Scanpy and Seurat: it holds only the cells with a site, and
the names come as two further datasets.

Give a **model** from **motifsmith discover** in place of motifs, and the one column is its prediction: higher is more
bound. The optional track shows how far the prediction would fall, on average, if each base were changed.
    ]]></help>
    <expand macro="citations"/>
</tool>
