# Boxes like those of `platelets` over the bumpy wall, with and without red cells, and with a patch of von
# Willebrand factor. Platelets do not bind each other, so each capture is the patch's.
# The bonds are coarse, in place of the multimers that reach into the flow; at their real length, hardly any form.
INJURY_PATCH = --at 8,1.25,8 --radius 4 --capture-rate 0 --bond-reach 0.53 $(call sized,--on-rate 1e4/s,)
INJURY_BOXES = $(call sized,0,$(shell seq 0 19))

injury := $(OUT)/injury
injury_settings := $(call settings,injury,$(INJURY_PATCH) $(INJURY_BOXES) $(PLATELETS_RUN))
injury_runs := $(foreach box,$(INJURY_BOXES),$(injury)/bumpy-$(box) $(injury)/bare-$(box))

$(injury_runs:=.start.nc): $(injury)/%: $(platelets)/% $(injury_settings)
	cell-gen injury $< $(INJURY_PATCH) -o $@

$(injury_runs:=.nc): $(injury)/%.nc: $(injury)/%.start.nc
	$(call step,$(PLATELETS_RUN) --seed $(call part,2,$*))

$(injury)/table.tsv: injury/table.awk $(foreach run,$(injury_runs),$(run).bonds.tsv $(run).platelets.tsv)
	$(call tabulate,curves=$(@D)/curves.tsv $(filter %.tsv,$^))

$(injury)/picture.png: $(injury)/bumpy-0.nc
	cell-gen remove $< --kind rbc | ib-render --zoom 1.1 --width 500 --height 410 -o $@

$(injury)/figure.png: $(injury)/picture.png
