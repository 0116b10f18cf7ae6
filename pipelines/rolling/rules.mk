# A white cell on selectin, at three stiffnesses. The bond breaks ten times as fast as E-selectin's,
# as L-selectin's does, so a few seconds hold hundreds of steps. It is coarse, in place of the microvilli
# that let a real cell reach the wall.
ROLLING_BOX = --size 15,12,12 --spacing $(call sized,0.75,0.375)
ROLLING_BONDS = --bond selectin --bond-reach 0.527 --off-rate 26/s --on-rate 1000/s
ROLLING_RATES = $(call sized,400,100 400)
ROLLING_RUN = --for $(call sized,20ms,2s) --every 10ms

# E in dyn/cm. It is a third of the stiffness that Pawar et al. give.
ROLLING_CELLS = $(call sized,,0.1) 0.4 rigid

rolling := $(OUT)/rolling
rolling_settings := $(call settings,rolling,$(ROLLING_BOX) $(ROLLING_BONDS) $(ROLLING_RUN))
rolling_runs := $(foreach rate,$(ROLLING_RATES),$(ROLLING_CELLS:%=$(rolling)/$(rate)-%))

$(rolling)/%.start.nc: $(rolling_settings)
	cell-gen domain $(ROLLING_BOX) --top $$((12 * $(call part,1,$*)))um/s --start steady | \
	    cell-gen wbc --at 6,4.35,6 $(if $(filter %-rigid,$*),--rigid,--shear-modulus $(call part,2,$*)dyn/cm) | \
	    cell-gen injury --everywhere $(ROLLING_BONDS) -o $@

$(rolling_runs:=.nc): %.nc: %.start.nc
	$(call step,$(ROLLING_RUN))

$(rolling)/%.bonds.tsv $(rolling)/%.cells.tsv: REPORT_OPTIONS = --from $(call sized,10ms,0.1s)

$(rolling)/table.tsv: rolling/table.awk $(foreach run,$(rolling_runs),$(run).bonds.tsv $(run).cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))

$(rolling)/picture.png: $(rolling)/400-$(firstword $(ROLLING_CELLS)).nc
	ib-render $< --view side --follow 0 --zoom 1.2 --width 500 --height 410 -o $@

$(rolling)/figure.png: $(rolling)/picture.png
