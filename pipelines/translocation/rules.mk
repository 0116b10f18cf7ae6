# A platelet tumbles on to von Willebrand factor, with each of two published sets of GPIb's bond.
# Neither gives an on-rate. Its rim starts within reach of the wall.
TRANSLOCATION_BOX = --size 9,6,6 --spacing $(call sized,0.5,0.25)
TRANSLOCATION_RATES = $(call sized,1000,100 300 1000 2000)
TRANSLOCATION_SEEDS = $(call sized,1,1 2 3 4)
TRANSLOCATION_RUN = --for $(call sized,10ms,1.5s) --every 2ms
TRANSLOCATION_BONDS_doggett = --on-rate 1000/s --site-density 1/um2
TRANSLOCATION_BONDS_mody = --on-rate 1000/s --site-density 10/um2 --off-rate 5.47/s --bond-compliance 0.71nm

translocation := $(OUT)/translocation
translocation_settings := $(call settings,translocation,$(TRANSLOCATION_BOX) $(TRANSLOCATION_RUN) \
    $(TRANSLOCATION_BONDS_doggett) $(TRANSLOCATION_BONDS_mody))
translocation_runs := $(foreach seed,$(TRANSLOCATION_SEEDS),$(foreach set,doggett mody,$(TRANSLOCATION_RATES:%=$(translocation)/$(set)-%-$(seed))))

$(translocation)/%.start.nc: $(translocation_settings)
	cell-gen domain $(TRANSLOCATION_BOX) --top $$((6 * $(call part,2,$*)))um/s --start steady | \
	    cell-gen platelet --at 4,0.98,3 --rotate z:-30deg | \
	    cell-gen injury --everywhere $(TRANSLOCATION_BONDS_$(call part,1,$*)) -o $@

$(translocation_runs:=.nc): $(translocation)/%.nc: $(translocation)/%.start.nc
	$(call step,$(TRANSLOCATION_RUN) --compact --seed $(call part,3,$*))

$(translocation)/table.tsv: translocation/table.awk $(foreach run,$(translocation_runs),$(run).bonds.tsv $(run).cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
