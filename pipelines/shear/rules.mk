# One red cell between sliding walls: it tumbles at 50/s, and tank-treads at 1000/s. The flow is
# along z, so that the paper's turn about x tilts the cell within the shear plane.
SHEAR_BOX = --size 16,16,16 --spacing $(call sized,0.8,0.4) --flow-angle 90deg --start steady
SHEAR_CELL = --at 8,8,8 --rotate x:1rad
SHEAR_RUN_50 = --for $(call sized,400ms,800ms) --every 5ms
SHEAR_RUN_1000 = --for $(call sized,47ms,90ms) --every 0.5ms

# One period of each, in ms, as in the paper's figure.
SHEAR_TIMES_50 = 0 100 200 300 400
SHEAR_TIMES_1000 = 19 26 33 40 47

shear := $(OUT)/shear
shear_settings := $(call settings,shear,$(SHEAR_BOX) $(SHEAR_CELL) $(SHEAR_RUN_50) $(SHEAR_RUN_1000) $(PAPER_COUPLING))

$(shear)/rate-%.start.nc: $(shear_settings)
	cell-gen domain $(SHEAR_BOX) --top $$((8 * $*))um/s --bottom -$$((8 * $*))um/s | cell-gen rbc $(SHEAR_CELL) -o $@

$(shear)/rate-50.nc $(shear)/rate-1000.nc: $(shear)/rate-%.nc: $(shear)/rate-%.start.nc
	$(call step,$(SHEAR_RUN_$*) $(PAPER_COUPLING))

$(shear)/picture-%.png: $(shear)/rate-$$(call part,1,$$*).nc
	ib-render $< --time $(call part,2,$*)ms --view side --color material --follow 0 --zoom 1.4 --whole --width 300 --height 300 -o $@

$(shear)/figure.png: $(foreach rate,50 1000,$(SHEAR_TIMES_$(rate):%=$(shear)/picture-$(rate)-%.png))

$(shear)/table.tsv: shear/table.awk $(shear)/rate-50.motion.tsv $(shear)/rate-1000.motion.tsv
	$(call tabulate,$(filter %.tsv,$^))
