# Blood in tubes, named DIAMETER-PERCENT for their tube haematocrit, at a wall stress of 1 Pa.
TUBES_CASES = $(call sized,10-20,10-20 10-35 20-20 20-35)
TUBES_BOX_10 = --size 24,11,11 --spacing $(call sized,0.5,0.2) --pressure-gradient 400kPa/m
TUBES_BOX_20 = --size 18,21,21 --spacing $(call sized,0.5,0.25) --pressure-gradient 200kPa/m
TUBES_SETTLE = $(call sized,4ms,45ms)
TUBES_RUN = --until $(call sized,6ms,60ms) --every 0.5ms

tubes := $(OUT)/tubes
tubes_settings := $(call settings,tubes,$(TUBES_BOX_10) $(TUBES_BOX_20) $(TUBES_SETTLE) $(TUBES_RUN))
tubes_runs := $(TUBES_CASES:%=$(tubes)/%)

$(tubes)/%.start.nc: $(tubes_settings)
	cell-gen domain $(TUBES_BOX_$(call part,1,$*)) | cell-gen vessel --diameter $(call part,1,$*) | \
	    blood-init rbcs --hematocrit $(call part,2,$*)% -o $@

$(tubes_runs:=.nc): %.nc: %.start.nc
	$(call step,$(TUBES_RUN))

$(tubes)/%.tsv: REPORT_OPTIONS = --from $(TUBES_SETTLE)

$(tubes)/figure.png: $(tubes_runs:=.radial.tsv)

$(tubes)/table.tsv: tubes/table.awk $(tubes_runs:=.rheology.tsv)
	$(call tabulate,$(filter %.tsv,$^))
