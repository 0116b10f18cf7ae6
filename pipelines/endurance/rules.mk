# Whole blood from three seeds on each wall, and one run that goes on much longer.
ENDURANCE_LONG = --until $(call sized,2ms,200ms) --every $(call sized,0.1ms,0.25ms)

endurance := $(OUT)/endurance
endurance_settings := $(call settings,endurance,$(ENDURANCE_LONG))
endurance_runs := $(foreach shape,bumpy flat,$(foreach seed,2 3,$(endurance)/$(shape)-$(seed)))

$(endurance)/%.fresh.nc: $(blood_settings)
	$(call red_cells,$(call part,1,$*),$(call part,2,$*)) -o $@

$(endurance)/%.settled.nc: $(endurance)/%.fresh.nc
	$(call step,--for $(BLOOD_SETTLE))

$(endurance)/%.start.nc: $(endurance)/%.settled.nc
	blood-init platelets $< --count 2 --seed $(call part,2,$*) -o $@

$(endurance_runs:=.nc): %.nc: %.start.nc
	$(call step,$(BLOOD_RUN))

$(endurance)/long.nc: $(endurance)/bumpy-2.nc $(endurance_settings)
	$(call step,$(ENDURANCE_LONG))

# The first seed's runs are those of the whole-blood experiment.
$(endurance)/%-1.nc: $(blood)/%-0.nc
	ln -f $< $@

endurance_all := $(endurance)/long $(sort $(endurance_runs) $(endurance)/bumpy-1 $(endurance)/flat-1)
$(endurance)/table.tsv: endurance/table.awk $(foreach report,gaps cells profile,$(endurance_all:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
