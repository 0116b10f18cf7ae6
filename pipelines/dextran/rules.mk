# The real red cell tank-treads in dextran of 28.9 cP, at each of Fischer's shear rates.
DEXTRAN_BOX = --size 24,12,12 --spacing $(call sized,0.75,0.4) --viscosity 28.9cP --start steady
DEXTRAN_RATES = $(call sized,65,8 17 32 65 132 258)

# The strain of a run, and that before which it is not measured.
DEXTRAN_STRAIN = $(call sized,20,50)
DEXTRAN_START = $(call sized,6,18)

dextran := $(OUT)/dextran
dextran_settings := $(call settings,dextran,$(DEXTRAN_BOX) $(DEXTRAN_STRAIN))
dextran_runs := $(DEXTRAN_RATES:%=$(dextran)/rate-%)

# The time for a strain, in a recipe for a rate.
dextran_time = $(call calc,$1 / $(call part,2,$(firstword $(subst ., ,$(@F)))))s

$(dextran)/rate-%.start.nc: $(dextran_settings)
	cell-gen domain $(DEXTRAN_BOX) --top $$((6 * $*))um/s --bottom -$$((6 * $*))um/s | \
	    cell-gen rbc --at 12,6,6 --rotate z:20deg --preset real -o $@

$(dextran_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call dextran_time,$(DEXTRAN_STRAIN)) --every $(call dextran_time,1))

$(dextran)/%.motion.tsv $(dextran)/%.cells.tsv: REPORT_OPTIONS = --from $(call dextran_time,$(DEXTRAN_START))
$(dextran_runs:=.motion.tsv) $(dextran_runs:=.cells.tsv): $(call settings,dextran/reports,$(DEXTRAN_START))

$(dextran)/table.tsv: dextran/table.awk dextran/paper.tsv $(dextran_runs:=.cells.tsv) $(dextran_runs:=.motion.tsv)
	$(call tabulate,$(filter %.tsv,$^))
