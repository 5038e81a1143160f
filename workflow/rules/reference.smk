# The versioned snapshot in the reference folders. Its files are no rule's output, so a clone that holds
# them still computes everything when asked.


rule snapshot:
    input:
        rules.gather_report.output,
    localrule: True
    params:
        config=config_for(),
    message:
        "Writing the snapshot"
    shell:
        python_module("qiealab.pipeline.snapshot {params.config:q}")


rule verify:
    localrule: True
    message:
        "Re-running a sample of the snapshot"
    shell:
        python_module("qiealab.pipeline.verify")
