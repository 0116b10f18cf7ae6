# A red cell pulled at both ends, with each force (in pN) of Mills et al., and each preset.
TWEEZERS_BOX = --size 24,8,12 --spacing $(call sized,0.8,0.4) --periodic
TWEEZERS_RUN = --for $(call sized,6ms,14ms)
TWEEZERS_FORCES = $(call sized,0 68,$(shell awk '/^[0-9]/ { print $$1 }' tweezers/paper.tsv))

# The viscosities do not change where a cell comes to rest, and thin ones get it there sooner.
TWEEZERS_CELL_real = --membrane-viscosity 1e-5dyn.s/cm --flow-index 1 --viscosity-ratio 1
TWEEZERS_RUN_real = --for $(call sized,6ms,24ms)

tweezers := $(OUT)/tweezers
tweezers_settings := $(call settings,tweezers,$(TWEEZERS_BOX) $(TWEEZERS_RUN) $(TWEEZERS_CELL_real) $(TWEEZERS_RUN_real))
tweezers_runs := $(foreach preset,real fitted paper,$(TWEEZERS_FORCES:%=$(tweezers)/$(preset)-%))

$(tweezers)/%.start.nc: $(tweezers_settings)
	cell-gen domain $(TWEEZERS_BOX) | cell-gen rbc --at 12,4,6 --preset $(call part,1,$*) --pull $(call part,2,$*)pN \
	    $(TWEEZERS_CELL_$(call part,1,$*)) -o $@

$(tweezers_runs:=.nc): %.nc: %.start.nc
	$(call step,$(or $(TWEEZERS_RUN_$(call part,1,$(@F))),$(TWEEZERS_RUN)))

$(tweezers)/table.tsv: tweezers/table.awk tweezers/paper.tsv $(tweezers_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
