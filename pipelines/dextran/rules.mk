# The real red cell tank-treads in dextran of 28.9 cP, at each of Fischer's shear rates. A run is MATERIAL-GAP-RATE,
# with the gap between the walls in µm. The material `plain` has the moduli and viscosities of Amoudruz et al. (2023).
DEXTRAN_SPACING = $(call sized,0.8,0.4)
DEXTRAN_RATES = $(call sized,65,8 17 32 65 132 258)
DEXTRAN_CASES = $(call sized,real-24,real-24 plain-24 plain-12)
DEXTRAN_CELL_plain = --shear-modulus 4.99uN/m --bending-modulus 2.1e-19J --membrane-viscosity 4.2e-4dyn.s/cm --flow-index 1 \
    --interior-viscosity 10cP

# The strain of a run, and that before which it is not measured.
DEXTRAN_STRAIN = $(call sized,20,55)
DEXTRAN_START = $(call sized,6,20)

dextran := $(OUT)/dextran
dextran_settings := $(call settings,dextran,$(DEXTRAN_SPACING) $(DEXTRAN_STRAIN) $(DEXTRAN_CELL_plain))
dextran_runs := $(foreach case,$(DEXTRAN_CASES),$(DEXTRAN_RATES:%=$(dextran)/$(case)-%))

# In a recipe for a run: a part of its name, and the time for a strain.
dextran_part = $(call part,$1,$(firstword $(subst ., ,$(@F))))
dextran_time = $(call calc,$1 / $(call dextran_part,3))s
dextran_speed = $(call calc,$(call dextran_part,2) * $(call dextran_part,3) / 2)um/s

$(dextran_runs:=.start.nc): $(dextran_settings)
	cell-gen domain --size 24,$(call dextran_part,2),16 --spacing $(DEXTRAN_SPACING) --viscosity 28.9cP --start steady \
	    --top $(dextran_speed) --bottom -$(dextran_speed) | \
	    cell-gen rbc --at 12,$$(($(call dextran_part,2) / 2)),8 --rotate z:20deg --preset real $(DEXTRAN_CELL_$(call dextran_part,1)) -o $@

$(dextran_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call dextran_time,$(DEXTRAN_STRAIN)) --every $(call dextran_time,1))

$(dextran)/%.motion.tsv $(dextran)/%.cells.tsv: REPORT_OPTIONS = --from $(call dextran_time,$(DEXTRAN_START))
$(dextran_runs:=.motion.tsv) $(dextran_runs:=.cells.tsv): $(call settings,dextran/reports,$(DEXTRAN_START))

$(dextran)/table.tsv: dextran/table.awk dextran/paper.tsv $(dextran_runs:=.cells.tsv) $(dextran_runs:=.motion.tsv)
	$(call tabulate,$(filter %.tsv,$^))
