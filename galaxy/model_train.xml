<tool id="motifsmith_model_train" name="motifsmith model-train" version="@VERSION@" profile="@PROFILE@" license="MIT">
    <description>trains a model that predicts binding</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common"/>
    <command detect_errors="exit_code"><![CDATA[
        #def call
            motifsmith model-train @MODEL_TRAIN_ARGUMENTS@ --output model.json
        #end def
        @RUN@
    ]]></command>
    <inputs>
        <expand macro="model_train_inputs"/>
    </inputs>
    <outputs>
        <data name="output" format="json" from_work_dir="model.json" label="${tool.name} on ${on_string}: model"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="sequences" value="sequences.fa" ftype="fasta"/>
            <param name="motifs" value="motif.meme" ftype="txt"/>
            <output name="output">
                <assert_contents>
                    <has_text text="motifsmith-model"/>
                    <has_text_matching expression="&quot;motifs&quot;: 0\.[89]"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help><![CDATA[
**What it does**

Trains a model that tells your sequences from their controls, or follows their scores. It has a term for each of the
motifs, which may come from any program, and terms for base composition and for short gapped words. **motifsmith
discover** gives the same model for its own motifs, as a further output.

Give real controls, or peaks with their genome. Against shuffles, a model also learns what any genome looks like.

**What you get**

The model as JSON, with its cross-validated accuracy. **motifsmith score** predicts new sequences with it, and
**motifsmith variant-effect** weighs variants.
    ]]></help>
    <expand macro="citations"/>
</tool>
