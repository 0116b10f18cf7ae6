# Two platelets lie flat, 0.3 and 0.5 µm above a flat wall, with no red cells.
WOBBLE_BOX = --size 16,12,16 --spacing $(call sized,0.5,0.2) --top 12mm/s
WOBBLE_RUN = --for $(call sized,10ms,250ms) --every 0.5ms

wobble := $(OUT)/wobble
wobble_settings := $(call settings,wobble,$(WOBBLE_BOX) $(WOBBLE_RUN))

# The wall is at y = 1, and a platelet is 1 µm thick.
$(wobble)/start.nc: $(wobble_settings)
	cell-gen domain $(WOBBLE_BOX) | cell-gen endothelium --shape flat | \
	    cell-gen platelet --at 4,1.8,4 | cell-gen platelet --at 12,2,12 -o $@

$(wobble)/run.nc: $(wobble)/start.nc
	$(call step,$(WOBBLE_RUN))

$(wobble)/figure.png: $(wobble)/run.cells.tsv

$(wobble)/table.tsv: wobble/table.awk $(wobble)/run.platelets.tsv $(wobble)/run.motion.tsv
	$(call tabulate,$(filter %.tsv,$^))
