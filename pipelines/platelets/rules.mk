# What the platelets do in the whole-blood runs.
$(OUT)/platelets/table.tsv: platelets/table.awk $(blood_runs:=.events.tsv) $(blood_runs:=.platelets.tsv)
	@mkdir -p $(@D)
	$(call tabulate,trace=$(@D)/trace.tsv $(filter %.tsv,$^))
