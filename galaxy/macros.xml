<macros>
    <import>options.xml</import>
    <token name="@VERSION@">@TOOL_VERSION@+galaxy0</token>
    <token name="@PROFILE@">24.2</token>

    <xml name="common">
        <edam_topics>
            <edam_topic>topic_0160</edam_topic>
        </edam_topics>
        <requirements>
            <requirement type="package" version="@TOOL_VERSION@">motifsmith</requirement>
        </requirements>
        <version_command>motifsmith --version</version_command>
    </xml>

    <!-- Runs the wrapper's `call`. An input is linked under its dataset's name, so that messages show which is
         meant. Only letters, digits and _ . - of that name reach the shell. -->
    <token name="@RUN@"><![CDATA[
        #import re
        #set global $links = []
        #def linked($dataset)
            #set $stem = re.sub(r'[^A-Za-z0-9_.-]', '_', str($dataset.element_identifier))[:100]
            #set $suffix = '' if $stem.endswith('.' + $dataset.ext) else '.' + $dataset.ext
            #set $link = 'inputs/%d_%s%s' % (len($links) + 1, $stem, $suffix)
            #silent $links.append(($link, $dataset))
            #return "'%s'" % $link
        #end def
        #set $tool_call = $call()
        mkdir inputs &&
        #for $link, $dataset in $links
            ln -s '$dataset' '$link' &&
        #end for
        $tool_call
    ]]></token>

    <!-- Text goes between single quotes, where only a single quote needs an escape. -->
    <xml name="any_text">
        <sanitizer invalid_char="">
            <valid initial="string.printable">
                <remove value="'"/>
            </valid>
            <mapping initial="none">
                <add source="'" target="'&quot;'&quot;'"/>
            </mapping>
        </sanitizer>
    </xml>

    <xml name="genome_choice" tokens="label,help">
        <conditional name="genome_from">
            <param name="source" type="select" label="@LABEL@" help="@HELP@">
                <yield name="option"/>
                <option value="history">From the history</option>
                <option value="cached">Built in</option>
            </param>
            <yield name="when"/>
            <when value="history">
                <param name="dataset" type="data" format="fasta,fasta.gz,twobit" label="Genome dataset"/>
            </when>
            <when value="cached">
                <param name="build" type="select" label="Genome build">
                    <options from_data_table="all_fasta">
                        <validator type="no_options" message="This server has no built-in genomes"/>
                    </options>
                </param>
            </when>
        </conditional>
    </xml>
    <xml name="required_genome_input" tokens="label,help">
        <expand macro="genome_choice" label="@LABEL@" help="@HELP@">
            <token name="option"/>
            <token name="when"/>
        </expand>
    </xml>
    <xml name="genome_input" tokens="label,help">
        <expand macro="genome_choice" label="@LABEL@" help="@HELP@">
            <token name="option">
                <option value="none" selected="true">None</option>
            </token>
            <token name="when">
                <when value="none"/>
            </token>
        </expand>
    </xml>
    <token name="@GENOME_WORDS@"><![CDATA[
        #if $given.source == 'history'
            --genome=$linked($given.dataset)
        #elif $given.source == 'cached'
            --genome='$given.build.fields.path'
        #end if
    ]]></token>

    <xml name="known_choice" tokens="label,help">
        <conditional name="known_from">
            <param name="source" type="select" label="@LABEL@" help="@HELP@">
                <yield name="option"/>
                <option value="jaspar">JASPAR CORE</option>
                <option value="history">From the history</option>
            </param>
            <yield name="when"/>
            <when value="jaspar">
                <param name="taxon" type="select" label="Group">
                    <option value="jaspar:vertebrates" selected="true">Vertebrates</option>
                    <option value="jaspar:insects">Insects</option>
                    <option value="jaspar:nematodes">Nematodes</option>
                    <option value="jaspar:plants">Plants</option>
                    <option value="jaspar:fungi">Fungi</option>
                    <option value="jaspar">All</option>
                </param>
            </when>
            <when value="history">
                <param name="dataset" type="data" format="json,txt" label="Motif dataset" help="In MEME, JASPAR, TRANSFAC or HOMER format"/>
            </when>
        </conditional>
    </xml>
    <xml name="required_known_input" tokens="label,help">
        <expand macro="known_choice" label="@LABEL@" help="@HELP@">
            <token name="option"/>
            <token name="when"/>
        </expand>
    </xml>
    <xml name="known_input" tokens="label,help">
        <expand macro="known_choice" label="@LABEL@" help="@HELP@">
            <token name="option">
                <option value="none" selected="true">None</option>
            </token>
            <token name="when">
                <when value="none"/>
            </token>
        </expand>
    </xml>
    <token name="@KNOWN_WORDS@"><![CDATA[
        #if $given.source == 'history'
            --known=$linked($given.dataset)
        #elif $given.source == 'jaspar'
            --known='$given.taxon'
        #end if
    ]]></token>

    <xml name="background_input" tokens="label,help">
        <conditional name="background_from">
            <param name="source" type="select" label="@LABEL@" help="@HELP@">
                <option value="default" selected="true">Default</option>
                <option value="history">From the history</option>
                <option value="uniform">Uniform</option>
            </param>
            <when value="default"/>
            <when value="history">
                <param name="dataset" type="data" format="txt" label="Background model" help="From motifsmith background-train, or in MEME's format"/>
            </when>
            <when value="uniform"/>
        </conditional>
    </xml>
    <token name="@BACKGROUND_WORDS@"><![CDATA[
        #if $given.source == 'history'
            --background=$linked($given.dataset)
        #elif $given.source == 'uniform'
            --background=uniform
        #end if
    ]]></token>

    <xml name="contrast_input" tokens="label,help">
        <repeat name="contrast_from" title="@LABEL@" help="@HELP@">
            <repeat name="conditions" title="Condition" min="1">
                <param name="dataset" type="data" format="fasta,fasta.gz" label="Sequences of this condition"/>
            </repeat>
        </repeat>
    </xml>
    <token name="@CONTRAST_WORDS@"><![CDATA[
        #for $contrast in $given
            #set $paths = []
            #for $condition in $contrast.conditions
                #silent $paths.append($linked($condition.dataset))
            #end for
            --contrast=#echo ','.join($paths)#
        #end for
    ]]></token>

    <xml name="further_results">
        <param name="further" type="select" multiple="true" optional="true" display="checkboxes" label="Further outputs">
            <option value="json">Motifs as JSON, for the other motifsmith tools</option>
            <option value="model">The model, for score and variant-effect</option>
            <option value="composites">Pairs of motifs with a fixed gap, as composite motifs</option>
            <option value="tables">The report's other tables</option>
            <yield/>
        </param>
    </xml>
    <xml name="figures">
        <collection name="figure_files" type="list" label="${tool.name} on ${on_string}: figures">
            <discover_datasets pattern="(?P&lt;designation&gt;.+\.(?P&lt;ext&gt;svg|pdf|png|tsv))$" directory="results/figures"/>
            <filter>figures</filter>
        </collection>
    </xml>
    <xml name="results">
        <expand macro="figures"/>
        <collection name="tables" type="list" label="${tool.name} on ${on_string}: other tables">
            <discover_datasets pattern="(?!motifs\.tsv)(?P&lt;designation&gt;.+)\.tsv" directory="results" format="tabular"/>
            <filter>further and 'tables' in further</filter>
        </collection>
        <data name="motifs_json" format="json" from_work_dir="results/motifs.json" label="${tool.name} on ${on_string}: motifs (JSON)">
            <filter>further and 'json' in further</filter>
        </data>
        <data name="trained_model" format="json" from_work_dir="results/model.json" label="${tool.name} on ${on_string}: model">
            <filter>further and 'model' in further</filter>
        </data>
        <data name="composites" format="txt" from_work_dir="results/composites.meme" label="${tool.name} on ${on_string}: composite motifs">
            <filter>further and 'composites' in further</filter>
        </data>
        <expand macro="gene_results"/>
        <data name="sites" format="bed" from_work_dir="results/sites.bed" label="${tool.name} on ${on_string}: sites"/>
        <data name="meme" format="txt" from_work_dir="results/motifs.meme" label="${tool.name} on ${on_string}: motifs (MEME)"/>
        <data name="table" format="tabular" from_work_dir="results/motifs.tsv" label="${tool.name} on ${on_string}: table"/>
        <data name="logos" format="png" from_work_dir="results/logos.png" label="${tool.name} on ${on_string}: logos"/>
        <data name="page" format="html" from_work_dir="results/report.html" label="${tool.name} on ${on_string}: report"/>
    </xml>
    <xml name="gene_results">
        <data name="site_genes" format="tabular" from_work_dir="results/site_genes.tsv" label="${tool.name} on ${on_string}: sites with their genes">
            <filter>annotation</filter>
        </data>
        <data name="genes" format="tabular" from_work_dir="results/genes.tsv" label="${tool.name} on ${on_string}: genes">
            <filter>annotation</filter>
        </data>
    </xml>
    <xml name="stage_output" tokens="content">
        <data name="output" format="json" from_work_dir="motifs.json" label="${tool.name} on ${on_string}: @CONTENT@"/>
    </xml>

    <token name="@RESULTS_HELP@"><![CDATA[
- **report**: a page that says what was found, with logos and where the sites lie. If you see its source text
  instead, download it or ask your administrator to allow it; the next two outputs show the same motifs.
- **logos**: a picture of each motif.
- **table**: a line for each motif, near misses included.
- **motifs (MEME)**: the significant motifs, for other programs.
- **sites**: where they occur, as BED. From peaks, these are genome coordinates.
- **model**, among the further outputs: it predicts new sequences in **score**, and weighs variants in **variant-effect**.
- **composite motifs**, among the further outputs: the pairs of motifs that lie at a fixed gap.
- **genes** and **sites with their genes**, if there is an annotation: the genes that hold each motif, and each
  site's gene and distance from its start.

The **E-value** is the number of motifs this good that the same search is expected to find where there is none. A
motif is significant below 0.05. Finding no motif is a result, not an error.
    ]]></token>
    <token name="@STAGE_HELP@"><![CDATA[
This is one step of **motifsmith discover**, which suits most uses. Give every step the same sequences, controls,
scores, background and method. The output is a set of motifs as JSON: **motifsmith report** turns it into a page.
    ]]></token>

    <xml name="citations">
        <citations>
            <citation type="bibtex">@article{xxmotif,
                author = {Hartmann, H. and Guthöhrlein, E. W. and Siebert, M. and Luehr, S. and Söding, J.},
                title = {P-value-based regulatory motif discovery using positional weight matrices},
                journal = {Genome Research}, volume = {23}, pages = {181--194}, year = {2013}}</citation>
            <citation type="doi">10.1093/nar/gku1083</citation>
            <citation type="doi">10.1186/gb-2010-11-2-r19</citation>
            <citation type="bibtex">@misc{grisotto,
                author = {Carvalho, A. M. and Oliveira, A. L.},
                title = {GRISOTTO: A greedy approach to improve combinatorial algorithms for motif discovery with prior knowledge}}</citation>
            <citation type="bibtex">@misc{twotiered,
                author = {Tanaka, E. and Bailey, T. and Keich, U.},
                title = {Improving MEME via a two-tiered significance analysis}}</citation>
        </citations>
    </xml>
</macros>
