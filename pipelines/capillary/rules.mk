# The real red cell in a tube of 6.6 µm, at each speed of Tomaiuolo et al., in µm/s. The mean speed of
# the flow is set to this share of it, since a cell outruns the plasma.
CAPILLARY_BOX = --size 18,8,8 --spacing $(call sized,0.5,0.25)
CAPILLARY_SPEEDS = $(call sized,4429,191 1230 4429 8551 15641)
CAPILLARY_SHARE = 0.77

# In ms. The membrane's viscosity makes a slow cell take long to find its shape.
CAPILLARY_TIME_191 = 800
CAPILLARY_TIME_1230 = 200
CAPILLARY_TIME_4429 = $(call sized,2,50)
CAPILLARY_TIME_8551 = 25
CAPILLARY_TIME_15641 = 15

capillary := $(OUT)/capillary
capillary_settings := $(call settings,capillary,$(CAPILLARY_BOX) $(CAPILLARY_SHARE) $(foreach speed,$(CAPILLARY_SPEEDS),$(CAPILLARY_TIME_$(speed))))
capillary_runs := $(CAPILLARY_SPEEDS:%=$(capillary)/speed-%)

$(capillary)/packed.nc: $(capillary_settings)
	cell-gen domain $(CAPILLARY_BOX) | cell-gen vessel --diameter 6.6 | blood-init rbcs --count 1 --preset real -o $@

# The tube's section is 34.212 µm².
$(capillary)/speed-%.start.nc: $(capillary)/packed.nc
	cell-gen set $< --flow-rate $(call calc,$(CAPILLARY_SHARE) * $* * 34.212)um3/s -o $@

$(capillary_runs:=.nc): $(capillary)/speed-%.nc: $(capillary)/speed-%.start.nc
	$(call step,--for $(CAPILLARY_TIME_$*)ms --every $$((50 * $(CAPILLARY_TIME_$*)))us)

$(capillary)/picture-%.png: $(capillary)/speed-%.nc
	ib-render $< --view side --follow 0 --cutaway --whole --zoom 1.7 --width 300 --height 220 -o $@

$(capillary)/figure.png: $(CAPILLARY_SPEEDS:%=$(capillary)/picture-%.png)

$(capillary)/table.tsv: capillary/table.awk capillary/paper.tsv $(foreach report,cells guards,$(capillary_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
