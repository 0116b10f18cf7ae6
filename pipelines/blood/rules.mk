# Whole blood over a bumpy wall, over a flat one, and over the bumps with the red cells removed.
BLOOD_BOX = --size 16,12,16 --spacing $(call sized,0.4,0.2) --top 12mm/s --flow-angle 45deg
BLOOD_SETTLE = $(call sized,0.6ms,17ms)
BLOOD_INTERVAL = $(call sized,0.1ms,3ms)
BLOOD_RUN = --until $(call sized,1.5ms,60ms) --every 0.1ms
BLOOD_STARTS = $(call sized,0 1,0 1 2 3)

blood := $(OUT)/blood
blood_settings := $(call settings,blood,$(BLOOD_BOX) $(BLOOD_SETTLE) $(BLOOD_INTERVAL) $(BLOOD_RUN) $(BLOOD_STARTS) $(PAPER_COUPLING))
blood_runs := $(foreach case,bumpy flat bare,$(BLOOD_STARTS:%=$(blood)/$(case)-%))

# $(call red_cells,SHAPE,SEED)
red_cells = cell-gen domain $(BLOOD_BOX) | cell-gen endothelium --shape $1 | blood-init rbcs --count 8 --seed $2

$(blood)/%.fresh.nc: $(blood_settings)
	$(call red_cells,$*,1) -o $@
	@rm -f $(blood)/$*.settling*

$(foreach start,$(BLOOD_STARTS),$(blood)/%-$(start).settled.nc): $(blood)/%.fresh.nc
	blood-init settle -n $(RANKS) $< $(PAPER_COUPLING) --for $(BLOOD_SETTLE) --starts $(words $(BLOOD_STARTS)) \
	    --interval $(BLOOD_INTERVAL) --checkpoint $(blood)/$*.settling -o $(blood)/$*-%d.settled.nc
	@rm $(blood)/$*.settling*

$(blood)/%.start.nc: $(blood)/%.settled.nc
	blood-init platelets $< --count 2 --seed $(call part,2,$*) -o $@

$(BLOOD_STARTS:%=$(blood)/bare-%.start.nc): $(blood)/bare-%: $(blood)/bumpy-%
	cell-gen remove $< --kind rbc -o $@

$(blood_runs:=.nc): %.nc: %.start.nc
	$(call step,$(BLOOD_RUN) $(PAPER_COUPLING))

$(blood)/table.tsv: blood/table.awk blood/paper.tsv $(foreach report,profile platelets motion,$(blood_runs:=.$(report).tsv))
	$(call tabulate,curves=$(@D)/curves.tsv $(filter %.tsv,$^))
