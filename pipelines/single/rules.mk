# One red cell in a narrow tube, on two grids, beside plasma alone. A case is DIAMETER-SPACING.
SINGLE_DIAMETERS = $(call sized,6,4.5 5 6 7)
SINGLE_SPACINGS = $(call sized,0.8 0.4,0.4 0.2)
SINGLE_UNTIL = $(call sized,2,40)

single := $(OUT)/single
single_settings := $(call settings,single,$(SINGLE_UNTIL))
single_runs := $(foreach diameter,$(SINGLE_DIAMETERS),$(SINGLE_SPACINGS:%=$(single)/$(diameter)-%))

# Every tube has a wall stress of 2 Pa.
$(single_runs:=.empty.nc): $(single)/%.empty.nc: $(single_settings)
	side=$(call calc,0.8 * int($(call part,1,$*) / 0.8 + 2.9)); \
	cell-gen domain --size 20,$$side,$$side --spacing $(call part,2,$*) --pressure-gradient $(call calc,8000 / $(call part,1,$*))kPa/m | \
	    cell-gen vessel -q --diameter $(call part,1,$*) -o $@

$(single_runs:=.start.nc): %.start.nc: %.empty.nc
	blood-init rbcs -q $< --count 1 --preset fitted -o $@

$(single_runs:=.nc): %.nc: %.start.nc
	$(call step,--until $(SINGLE_UNTIL)ms --every 0.5ms)

$(single_runs:=.plasma.tsv): %.plasma.tsv: %.empty.nc
	ibstep -q $< --for 0.5ms | ib-analyze rheology -o $@

$(single)/%.rheology.tsv $(single)/%.gaps.tsv: REPORT_OPTIONS = --from $(call calc,0.75 * $(SINGLE_UNTIL))ms

$(single)/table.tsv: single/table.awk $(foreach report,plasma rheology gaps,$(single_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
