# Whether bonds depend on the grid or the step. A small white cell and a platelet each roll at 1,000/s,
# on many bonds that last about two milliseconds.
BONDS_CHEMISTRY = --site-density 25/um2 --on-rate 1000/s --off-rate 400/s --binds platelet,wbc
BONDS_RUN = --for $(call sized,2ms,80ms) --every 0.5ms
BONDS_CELL_wbc = wbc --radius 1.5 --at 3,1.55,2.5
BONDS_CELL_platelet = platelet --at 3,0.6,2.5

# Each is a spacing, and a step in µs.
BONDS_CASES = $(call sized,0.5-auto,0.2-auto 0.2-3.125 0.2-1.5625 0.125-auto)

bonds := $(OUT)/bonds
bonds_settings := $(call settings,bonds,$(BONDS_CHEMISTRY) $(BONDS_RUN) $(BONDS_CELL_wbc) $(BONDS_CELL_platelet))
bonds_runs := $(foreach cell,wbc platelet,$(BONDS_CASES:%=$(bonds)/$(cell)-%))

$(bonds)/%.start.nc: $(bonds_settings)
	cell-gen domain --size 6,5,5 --spacing $(call part,2,$*) --top 5mm/s --start steady | \
	    cell-gen $(BONDS_CELL_$(call part,1,$*)) | cell-gen injury --everywhere $(BONDS_CHEMISTRY) -o $@

$(bonds_runs:=.nc): $(bonds)/%.nc: $(bonds)/%.start.nc
	$(call step,$(BONDS_RUN) $(if $(filter %-auto,$*),,--dt $(call part,3,$*)us))

$(bonds)/%.bonds.tsv $(bonds)/%.cells.tsv: REPORT_OPTIONS = --from $(call sized,1ms,10ms)

$(bonds)/table.tsv: bonds/table.awk $(foreach run,$(bonds_runs),$(run).bonds.tsv $(run).cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
