# Whole blood from three seeds on each wall, one run that goes on much longer, one with the sharp
# kernel and no sub-grid terms, and four harder cases.
ENDURANCE_LONG = --until $(call sized,2ms,200ms) --every $(call sized,0.1ms,0.25ms)
ENDURANCE_HARD = --for $(call sized,0.2ms,12ms) --every 0.1ms

# What each hard case changes in the box, and in the red cells.
ENDURANCE_BOX_fast = --top 60mm/s
ENDURANCE_BOX_fine = $(call sized,,--spacing 0.125)
ENDURANCE_CELLS_stiff = --count 8 --shear-modulus 5e-2dyn/cm --bulk-modulus 5dyn/cm
ENDURANCE_CELLS_dense = --hematocrit 0.45
hard_cases := fast stiff fine dense

endurance := $(OUT)/endurance
endurance_settings := $(call settings,endurance,$(ENDURANCE_LONG) $(ENDURANCE_HARD) \
    $(foreach case,$(hard_cases),$(ENDURANCE_BOX_$(case)) $(ENDURANCE_CELLS_$(case))))
hard_runs := $(hard_cases:%=$(endurance)/%)
endurance_runs := $(foreach shape,bumpy flat,$(foreach seed,$(call sized,,1) 2 3,$(endurance)/$(shape)-$(seed)))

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

# The first seed on the bumpy wall, as in `blood`.
$(endurance)/sharp.start.nc: $(blood_settings)
	$(call red_cells,bumpy,1) | ibstep -n $(RANKS) --for $(BLOOD_SETTLE) $(call coupling,sharp) | \
	    blood-init platelets --count 2 --seed 0 -o $@

$(endurance)/sharp.nc: $(endurance)/sharp.start.nc
	$(call step,$(BLOOD_RUN) $(call coupling,sharp))

$(hard_runs:=.start.nc): $(endurance)/%.start.nc: $(blood_settings) $(endurance_settings)
	cell-gen domain $(BLOOD_BOX) $(ENDURANCE_BOX_$*) | cell-gen endothelium --shape bumpy | \
	    blood-init platelets --count 2 | blood-init rbcs $(or $(ENDURANCE_CELLS_$*),--count 8) -o $@

$(hard_runs:=.nc): %.nc: %.start.nc
	$(call step,$(ENDURANCE_HARD))

endurance_all := $(endurance)/long $(sort $(endurance_runs)) $(endurance)/sharp $(hard_runs)
$(endurance)/table.tsv: endurance/table.awk $(foreach report,gaps cells profile guards info,$(endurance_all:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
