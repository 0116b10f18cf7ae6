# Blood in tubes, named DIAMETER-PERCENT for their tube haematocrit. The wall stress is 1 Pa, or a third number.
TUBES_CASES = $(call sized,10-20,30-35 20-35 20-20 15-35 10-35 10-20 7-30 7-30-4 5-40 5-40-4 5-20 5-20-4)
TUBES_SPACING = $(call sized,0.5,0.4)
TUBES_CELLS = --preset $(call sized,paper,fitted)

# A quarter of a run at 1 Pa, in ms, for each diameter. The result is the mean of the last quarter, and
# the one before shows whether it is steady. Cells take long to leave the wall of a wide tube.
TUBES_QUARTER_5 = 20
TUBES_QUARTER_7 = 30
TUBES_QUARTER_10 = $(call sized,2,40)
TUBES_QUARTER_15 = 70
TUBES_QUARTER_20 = 100
TUBES_QUARTER_30 = 120

tubes := $(OUT)/tubes
tubes_settings := $(call settings,tubes,$(TUBES_SPACING) $(TUBES_CELLS) $(foreach diameter,5 7 10 15 20 30,$(TUBES_QUARTER_$(diameter))))
tubes_runs := $(TUBES_CASES:%=$(tubes)/%)

# In a recipe for a case: its wall stress, and $(call tubes_time,N), the end of the N-th quarter.
tubes_stress = $(or $(call part,3,$(firstword $(subst ., ,$(@F)))),1)
tubes_time = $$((1000 * $1 * $(TUBES_QUARTER_$(call part,1,$(@F))) / $(tubes_stress)))us

$(tubes)/%.start.nc: $(tubes_settings)
	diameter=$(call part,1,$*); side=$$((diameter + 2 - diameter % 2)); \
	cell-gen domain --size $$((diameter > 15 ? 16 : 24)),$$side,$$side --spacing $(TUBES_SPACING) \
	    --pressure-gradient $(call calc,4000 * $(tubes_stress) / $(call part,1,$*))kPa/m | cell-gen vessel --diameter $$diameter | \
	    blood-init rbcs --hematocrit $(call part,2,$*)% $(TUBES_CELLS) -o $@

$(tubes_runs:=.nc): %.nc: %.start.nc
	$(call step,--until $(call tubes_time,4) --every $$(($(call sized,500,2000) / $(tubes_stress)))us)

$(tubes)/%.rheology.tsv $(tubes)/%.radial.tsv: REPORT_OPTIONS = --from $(call tubes_time,3)

$(tubes)/%.before.tsv: $(tubes)/%.nc
	ib-analyze rheology $< --from $(call tubes_time,2) --to $(call tubes_time,3) -o $@

$(tubes)/figure.png: $(tubes_runs:=.radial.tsv)

$(tubes)/table.tsv: tubes/table.awk $(foreach report,before gaps rheology,$(tubes_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
