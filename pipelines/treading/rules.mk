# A red cell tank-treads in a medium of 35 cP, with the paper's membrane viscosity and with 120
# times that, at the faster rates.
TREADING_BOX = --size 20,12,12 --spacing $(call sized,0.8,0.4) --viscosity 35cP --start steady
TREADING_RATES = $(call sized,29,29 57 114 171)
TREADING_THICK_RATES = $(call sized,29,114 171)
TREADING_STRAIN = $(call sized,25,40)
TREADING_thin = 2.5e-7dyn.s/cm
TREADING_thick = 3e-5dyn.s/cm

treading := $(OUT)/treading
treading_settings := $(call settings,treading,$(foreach name,BOX STRAIN thin thick,$(TREADING_$(name))))
treading_runs := $(TREADING_RATES:%=$(treading)/thin-%) $(TREADING_THICK_RATES:%=$(treading)/thick-%)

# The time for a strain, in a recipe for MEMBRANE-RATE.
treading_time = $$(($1 * 1000 / $(call part,2,$(notdir $*))))ms

$(treading)/%.start.nc: $(treading_settings)
	cell-gen domain $(TREADING_BOX) --top $$((12 * $(call part,2,$*)))um/s | \
	    cell-gen rbc --at 10,6,6 --rotate z:20deg --membrane-viscosity $(TREADING_$(call part,1,$*)) -o $@

$(treading_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call treading_time,$(TREADING_STRAIN)) --every $(call treading_time,1))

$(treading)/table.tsv: treading/table.awk treading/paper.tsv $(treading_runs:=.motion.tsv)
	$(call tabulate,$(filter %.tsv,$^))
