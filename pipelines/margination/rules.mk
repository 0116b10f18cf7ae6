# Platelets start evenly among the red cells of a channel 20 µm wide, at a wall stress of 1 Pa.
MARGINATION_BOX = --size $(call sized,12,20),20,$(call sized,10,16) --spacing $(call sized,0.5,0.4) --pressure-gradient 100kPa/m
MARGINATION_PLATELETS = $(call sized,4,20)
MARGINATION_RUN = --for $(call sized,4ms,600ms) --every $(call sized,0.5ms,5ms)

margination := $(OUT)/margination
margination_settings := $(call settings,margination,$(MARGINATION_BOX) $(MARGINATION_PLATELETS) $(MARGINATION_RUN))

$(margination)/start.nc: $(margination_settings)
	cell-gen domain $(MARGINATION_BOX) | blood-init platelets --count $(MARGINATION_PLATELETS) --scatter | \
	    blood-init rbcs --hematocrit 0.25 -o $@

$(margination)/run.nc: $(margination)/start.nc
	$(call step,$(MARGINATION_RUN))

$(margination)/table.tsv: margination/table.awk $(margination)/run.cells.tsv
	$(call tabulate,$(filter %.tsv,$^))
