# Stacks of two and of four red cells settle at each energy. Then the lowest cell is fixed, as in a flow
# channel, and the shear rises in stages until the stack parts. A free doublet would turn with the flow, and bear far more.
ROULEAUX_BOX = --size $(call sized,18,21),18,12 --spacing $(call sized,0.6,0.3) --viscosity 1.2cP
ROULEAUX_CELLS = $(call sized,2,2 4)

# In µJ/m².
ROULEAUX_ENERGIES = $(call sized,3,0.3 1 3)

# The seconds to settle at 1 µJ/m². The rims have then met, and trap the plasma in the dimples.
ROULEAUX_SETTLE = $(call sized,0.3,3)

# Each is a count of cells and an energy. A weaker stack parts too slowly.
ROULEAUX_SHEARED = $(call sized,2-3,2-1 2-3 4-1)

# The stages' stresses, in Pa for each µJ/m², and the strain of each.
ROULEAUX_STRESSES = $(call sized,0.5,0.007 0.01 0.015 0.022 0.033 0.05 0.075 0.11 0.16)
ROULEAUX_STRAIN = $(call sized,8,10)

rouleaux := $(OUT)/rouleaux
rouleaux_settings := $(call settings,rouleaux,$(ROULEAUX_BOX) $(ROULEAUX_SETTLE) $(ROULEAUX_STRESSES) $(ROULEAUX_STRAIN))
rouleaux_runs := $(foreach cells,$(ROULEAUX_CELLS),$(ROULEAUX_ENERGIES:%=$(rouleaux)/$(cells)-%))
rouleaux_stages := $(ROULEAUX_SHEARED:%=$(rouleaux)/%.stages.tsv)

# The cells start within reach of each other, and a little off one axis, so that their contact may buckle.
$(rouleaux)/%.start.nc: $(rouleaux_settings)
	cell-gen domain $(ROULEAUX_BOX) --aggregation $(call part,2,$*)uJ/m2 -o $@.part
	for ((c = 0; c < $(call part,1,$*); c++)); do \
	    cell-gen rbc $@.part --at $$(awk -v c=$$c 'BEGIN { print 6 + 0.3 * (c % 2) "," 2 + 2.85 * c }'),6 -o $@; \
	    mv $@ $@.part; \
	done
	mv $@.part $@

$(rouleaux_runs:=.nc): $(rouleaux)/%.nc: $(rouleaux)/%.start.nc
	$(call step,--for $(call calc,$(ROULEAUX_SETTLE) / $(call part,2,$*))s --step-tolerance 0.02)

$(rouleaux_stages): $(rouleaux)/%.stages.tsv: $(rouleaux)/%.nc
	cell-gen set $< --cell 0 --fixed -o $@.nc && printf 'stress_pa\tlargest\n' >$@.part
	for stress in $(ROULEAUX_STRESSES); do \
	    rate=$$(awk "BEGIN { print $$stress * $(call part,2,$*) / 1.2e-3 }"); \
	    read -r speed time every < <(awk "BEGIN { print 18 * $$rate, $(ROULEAUX_STRAIN) / $$rate, 1 / $$rate }"); \
	    cell-gen set $@.nc --top $${speed}um/s | \
	        ibstep -n $(RANKS) --for $${time}s --every $${every}s --step-tolerance 0.02 -o $@.next; \
	    mv $@.next $@.nc; \
	    largest=$$(ib-analyze aggregates $@.nc | awk 'NR == 2 || $$3 < least { least = $$3 } END { print least }'); \
	    awk "BEGIN { print $$rate * 1.2e-3 \"\t\" $$largest }" >>$@.part; \
	    ((largest == $(call part,1,$*))) || break; \
	done
	mv $@.part $@

$(rouleaux)/table.tsv: rouleaux/table.awk $(foreach report,aggregates gaps,$(rouleaux_runs:=.$(report).tsv)) $(rouleaux_stages)
	$(call tabulate,$(filter %.tsv,$^))

$(rouleaux_runs:=.png): %.png: %.nc
	ib-render $< --slice z=6 --follow 1 --zoom 1.7 --width 330 --height 330 -o $@

$(rouleaux)/figure.png: $(rouleaux_runs:=.png)
