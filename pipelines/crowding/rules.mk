# What sets the period of tank-treading: the flat wall's box of `blood`, with fewer red
# cells. A run is named for their count and the top wall's speed in mm/s. The lone cell at 8 mm/s is
# in the shear that lies in the middle of the eight.
CROWDING_CASES = $(call sized,1-12,1-12 1-8 2-12 4-12)
CROWDING_SETTLE = $(call sized,1ms,17ms)
CROWDING_RUN = --for $(call sized,12ms,43ms) --every 0.5ms

crowding := $(OUT)/crowding
crowding_settings := $(call settings,crowding,$(CROWDING_SETTLE) $(CROWDING_RUN))
crowding_runs := $(CROWDING_CASES:%=$(crowding)/%)

$(crowding_runs:=.start.nc): $(crowding)/%.start.nc: $(crowding_settings) $(blood_settings)
	cell-gen domain $(BLOOD_BOX) --top $(call part,2,$*)mm/s | cell-gen endothelium --shape flat | \
	    blood-init rbcs --count $(call part,1,$*) --seed 1 | ibstep -n $(RANKS) $(PAPER_COUPLING) --for $(CROWDING_SETTLE) -o $@

$(crowding_runs:=.nc): %.nc: %.start.nc
	$(call step,$(CROWDING_RUN) $(PAPER_COUPLING))

$(crowding)/table.tsv: crowding/table.awk $(foreach report,motion profile, \
        $(addsuffix .$(report).tsv,$(crowding_runs) $(filter-out $(blood)/bare-%,$(blood_runs))))
	$(call tabulate,$(filter %.tsv,$^))
