# A parameter sweep: the relative viscosity of blood, for each shear rate and seed. Every run is a
# target of its own, so `make -j` runs them side by side on one operator cache.
SWEEP_RATES = $(call sized,1000 2000,500 1000 2000 4000)
SWEEP_SEEDS = $(call sized,1 2,1 2 3 4)
SWEEP_BOX = --size 16,12,16 --spacing $(call sized,0.8,0.4) --start steady
SWEEP_STRAIN = $(call sized,1,20)

sweep := $(OUT)/sweep
sweep_settings := $(call settings,sweep,$(SWEEP_BOX) $(SWEEP_STRAIN))
sweep_runs := $(foreach rate,$(SWEEP_RATES),$(SWEEP_SEEDS:%=$(sweep)/$(rate)-%))

# In µs, for a name RATE-SEED.
sweep_time = $$((1000000 * $(SWEEP_STRAIN) / $(call part,1,$(notdir $*)) / $1))us

$(sweep)/%.start.nc: $(sweep_settings)
	cell-gen domain $(SWEEP_BOX) --top $$((12 * $(call part,1,$*)))um/s | \
	    blood-init rbcs --count 8 --seed $(call part,2,$*) -o $@

$(sweep_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call sweep_time,1) --every $(call sweep_time,50))

$(sweep)/%.tsv: REPORT_OPTIONS = --from $(call sweep_time,2)

$(sweep)/table.tsv: sweep/table.awk $(sweep_runs:=.rheology.tsv)
	$(call tabulate,$(filter %.tsv,$^))
