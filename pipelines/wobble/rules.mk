# Platelets that lie flat near a wall, with no red cells. A platelet is 1 µm thick.
#
# `endothelium` is the paper's lower platelet, 0.3 µm above a flat endothelium, but rigid. It is alone,
# since two that wobble in one box trade their swings.
WOBBLE_BOX = --size 16,12,16 --spacing $(call sized,0.5,0.2) --top 12mm/s --start steady
WOBBLE_RUN = --for $(call sized,10ms,210ms) --every 0.5ms

# The others are one platelet above the bottom of a smaller box. They are named
# MATERIAL-CELLS-GAP-TIME, with the grid cells along a side, the first gap in µm, and the time in ms.
WOBBLE_SMALL_BOX = --size 6.4,6.4,6.4 --top 6.4mm/s --start steady
WOBBLE_SMALL = $(call sized,rigid-16-0.3-2 paper-16-0.3-2, \
    rigid-32-0.3-75 rigid-48-0.3-75 rigid-48-0.53-75 rigid-48-0.54-75 \
    paper-32-0.3-65 paper-40-0.3-65 paper-48-0.3-65 paper-56-0.3-65 \
    area4-40-0.3-40 shear4-40-0.3-40 bending4-40-0.3-40 \
    shear4-48-0.3-165 shear8-48-0.3-85 shear8-56-0.3-85 shear16-48-0.3-165)
WOBBLE_rigid = --rigid
WOBBLE_area4 = --bulk-modulus 4dyn/cm
WOBBLE_shear4 = --shear-modulus 0.4dyn/cm
WOBBLE_shear8 = --shear-modulus 0.8dyn/cm
WOBBLE_shear16 = --shear-modulus 1.6dyn/cm
WOBBLE_bending4 = --bending-modulus 1.6e-10erg

wobble := $(OUT)/wobble
wobble_settings := $(call settings,wobble,$(WOBBLE_BOX) $(WOBBLE_RUN))
wobble_small_settings := $(call settings,wobble/small,$(WOBBLE_SMALL_BOX) \
    $(foreach material,rigid area4 shear4 shear8 shear16 bending4,$(WOBBLE_$(material))))
wobble_small := $(addprefix $(wobble)/,$(WOBBLE_SMALL))
wobble_runs := $(wobble)/endothelium $(wobble_small)

$(wobble)/endothelium.start.nc: $(wobble_settings)
	cell-gen domain $(WOBBLE_BOX) | cell-gen endothelium --shape flat | cell-gen platelet --at 4,1.8,4 --rigid -o $@

$(wobble)/endothelium.nc: $(wobble)/endothelium.start.nc
	$(call step,$(WOBBLE_RUN))

$(wobble_small:=.start.nc): $(wobble)/%.start.nc: $(wobble_small_settings)
	cell-gen domain $(WOBBLE_SMALL_BOX) --spacing $(call calc,6.4 / $(call part,2,$*)) | \
	    cell-gen platelet --at 3.2,$(call calc,0.5 + $(call part,3,$*)),3.2 $(WOBBLE_$(call part,1,$*)) -o $@

$(wobble_small:=.nc): $(wobble)/%.nc: $(wobble)/%.start.nc
	$(call step,--for $(call part,4,$*)ms --every 0.25ms)

$(wobble)/table.tsv: wobble/table.awk $(foreach report,cells motion,$(wobble_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
