# Whether blood depends on the grid. A run is named CASE-SPACING, and the last spacing of a case is
# the one that the others are set beside.

# Dense blood with a viscous interior, at 1,000/s.
GRIDS_SPACINGS_dense = 0.5 $(call sized,0.4,0.25)
GRIDS_BOX_dense = --size 16,16,16 --top 8mm/s --bottom -8mm/s --start steady
GRIDS_CELLS_dense = blood-init rbcs --hematocrit 0.45 --preset fitted --viscosity-ratio 5

# The paper's box.
GRIDS_SPACINGS_box = $(call sized,0.8 0.4,0.4 0.2)
GRIDS_BOX_box = --size 16,12,16 --top 12mm/s --flow-angle 45deg
GRIDS_CELLS_box = cell-gen endothelium --shape bumpy | blood-init rbcs --count 8

# In ms. The results are the means over the last three quarters.
GRIDS_TIME = $(call sized,16,40)
GRIDS_SEED = 1

# Further options of ibstep, such as --no-subgrid.
GRIDS_OPTIONS =

grids := $(OUT)/grids
grids_cases := dense box
grids_settings := $(call settings,grids,$(GRIDS_TIME) $(GRIDS_SEED) $(GRIDS_OPTIONS) \
    $(foreach case,$(grids_cases),$(GRIDS_BOX_$(case)) $(GRIDS_CELLS_$(case))))
grids_runs := $(foreach case,$(grids_cases),$(GRIDS_SPACINGS_$(case):%=$(grids)/$(case)-%))

$(grids_runs:=.start.nc): $(grids)/%.start.nc: $(grids_settings)
	cell-gen domain $(GRIDS_BOX_$(call part,1,$*)) --spacing $(call part,2,$*) | \
	    $(GRIDS_CELLS_$(call part,1,$*)) --seed $(GRIDS_SEED) -o $@

$(grids_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(GRIDS_TIME)ms --every $(call calc,$(GRIDS_TIME) / $(call sized,16,80))ms $(GRIDS_OPTIONS))

$(grids)/%.rheology.tsv $(grids)/%.profile.tsv: REPORT_OPTIONS = --from $(call calc,$(GRIDS_TIME) / 4)ms

$(grids)/table.tsv: grids/table.awk $(foreach report,profile rheology gaps,$(grids_runs:=.$(report).tsv)) \
                    $(call settings,grids/reports,$(notdir $(grids_runs)))
	$(call tabulate,$(filter %.tsv,$^))
