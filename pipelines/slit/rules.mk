# A real red cell is pressed through a slit of 1.2 by 5.2 µm, as in the spleen. A case is the pressure across the box, in Pa.
SLIT_PRESSURES = $(call sized,60,60 30)
SLIT_TIME_60 = $(call sized,1,64)
SLIT_TIME_30 = 200

slit := $(OUT)/slit
slit_settings := $(call settings,slit,$(foreach pressure,$(SLIT_PRESSURES),$(SLIT_TIME_$(pressure))))
slit_runs := $(SLIT_PRESSURES:%=$(slit)/%)

# The slit lies between the block and its periodic image.
$(slit_runs:=.start.nc): $(slit)/%.start.nc: slit/block.off $(slit_settings)
	cell-gen domain --size 24,5.2,12 --spacing 0.4 --pressure-gradient $(call calc,1000 * $* / 24)kPa/m | \
	    cell-gen obstacle -q --stl $< --at 13,2.6,0 | cell-gen rbc --preset real --at 7.5,2.6,6 -o $@

$(slit_runs:=.nc): $(slit)/%.nc: $(slit)/%.start.nc
	$(call step,--until $(SLIT_TIME_$*)ms --every 1ms)

$(slit)/picture.png: $(slit)/60.nc
	ib-render -q $< --slice y=2.6 --time $(call sized,1,32)ms --width 480 --height 330 -o $@

$(slit)/figure.png: $(slit)/picture.png

$(slit)/table.tsv: slit/table.awk $(foreach report,cells gaps,$(slit_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
