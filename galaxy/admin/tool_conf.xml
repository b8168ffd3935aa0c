<!-- Written by `make generate`. Do not edit. -->
<toolbox tool_path="${tool_conf_dir}/..">
    <section id="motifsmith" name="motifsmith">
        <tool file="discover.xml"/>
        <tool file="activity.xml"/>
        <tool file="cluster.xml"/>
        <tool file="compare.xml"/>
        <tool file="enrich.xml"/>
        <tool file="scan.xml"/>
        <tool file="score.xml"/>
        <tool file="spacing.xml"/>
        <tool file="variant_effect.xml"/>
        <tool file="control.xml"/>
        <tool file="mask.xml"/>
        <tool file="prior.xml"/>
        <tool file="regions.xml"/>
        <tool file="background_train.xml"/>
        <tool file="seed.xml"/>
        <tool file="extend.xml"/>
        <tool file="refine.xml"/>
        <tool file="hmm_train.xml"/>
        <tool file="significance.xml"/>
        <tool file="model_train.xml"/>
        <tool file="report.xml"/>
        <tool file="evaluate.xml"/>
        <tool file="simulate.xml"/>
    </section>
</toolbox>
