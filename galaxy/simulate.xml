<tool id="motifsmith_simulate" name="motifsmith simulate" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>makes sequences with planted sites</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith simulate @SIMULATE_ARGUMENTS@ --output made
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="simulate_inputs"/>
    </inputs>
    <outputs>
        <collection name="experiment_files" type="list" label="${tool.name} on ${on_string}: experiment">
            <discover_datasets pattern="simulated\.(?P&lt;designation&gt;genome)\.fa$" directory="made" format="fasta"/>
            <discover_datasets pattern="simulated\.(?P&lt;designation&gt;narrowPeak)$" directory="made" format="encodepeak"/>
            <discover_datasets pattern="simulated\.(?P&lt;designation&gt;vcf)$" directory="made" format="vcf"/>
            <discover_datasets pattern="simulated\.(?P&lt;designation&gt;counts|samples)\.tsv$" directory="made" format="tabular"/>
            <filter>experiment</filter>
        </collection>
        <data name="decoy_sites" format="bed" from_work_dir="made/simulated.decoys.bed" label="${tool.name} on ${on_string}: decoy sites">
            <filter>decoys or n_decoys</filter>
        </data>
        <data name="true_sites" format="bed" from_work_dir="made/simulated.sites.bed" label="${tool.name} on ${on_string}: true sites"/>
        <data name="true_motifs" format="txt" from_work_dir="made/simulated.meme" label="${tool.name} on ${on_string}: true motifs"/>
        <data name="scores" format="tabular" from_work_dir="made/simulated.scores.tsv" label="${tool.name} on ${on_string}: scores"/>
        <data name="controls" format="fasta" from_work_dir="made/simulated.control.fa" label="${tool.name} on ${on_string}: controls"/>
        <data name="sequences" format="fasta" from_work_dir="made/simulated.fa" label="${tool.name} on ${on_string}: sequences"/>
    </outputs>
    <tests>
        <test expect_num_outputs="6">
            <param name="experiment" value="true"/>
            <param name="n_sequences" value="20"/>
            <repeat name="each_word">
                <param name="word" value="TGACTCAGCA"/>
            </repeat>
            <repeat name="each_share">
                <param name="share" value="1"/>
            </repeat>
            <output_collection name="experiment_files" type="list" count="5"/>
            <output name="sequences">
                <assert_contents>
                    <has_text_matching expression="TGACTCAGC|GCTGAGTCA"/>
                    <has_n_lines n="40"/>
                </assert_contents>
            </output>
            <output name="true_sites">
                <assert_contents>
                    <has_n_lines n="20"/>
                </assert_contents>
            </output>
            <output name="true_motifs">
                <assert_contents>
                    <has_text text="TGACTCAGCA"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Plants the sites of given or random motifs in random or real sequence, and writes the truth beside them. Use it to
learn how rare or weak a motif can be and still be found in data of your size. Decoys go into the controls too.

Search the sequences with **motifsmith discover**, then judge the result with **motifsmith evaluate**.
    ]]></help>
    <expand macro="citations"/>
</tool>
