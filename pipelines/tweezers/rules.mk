# A red cell pulled at both ends, with each force (in pN) of Mills et al., and each preset.
TWEEZERS_BOX = --size 24,8,12 --spacing $(call sized,0.8,0.25) --periodic
TWEEZERS_RUN = --for $(call sized,6ms,14ms)
TWEEZERS_FORCES = $(call sized,0 68,$(shell awk '/^[0-9]/ { print $$1 }' tweezers/paper.tsv))

tweezers := $(OUT)/tweezers
tweezers_settings := $(call settings,tweezers,$(TWEEZERS_BOX) $(TWEEZERS_RUN))
tweezers_runs := $(foreach preset,fitted paper,$(TWEEZERS_FORCES:%=$(tweezers)/$(preset)-%))

$(tweezers)/%.start.nc: $(tweezers_settings)
	cell-gen domain $(TWEEZERS_BOX) | cell-gen rbc --at 12,4,6 --preset $(call part,1,$*) --pull $(call part,2,$*)pN -o $@

$(tweezers_runs:=.nc): %.nc: %.start.nc
	$(call step,$(TWEEZERS_RUN))

$(tweezers)/table.tsv: tweezers/table.awk tweezers/paper.tsv $(tweezers_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
