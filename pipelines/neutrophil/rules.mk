# The real white cell, with and without its nucleus. It rounds up in plasma after a pull: a run is round-NUCLEUS. And it is
# drawn into a pipette: a run is entry-NUCLEUS-RADIUS-PRESSURE-SPACING-MEDIUM-FRAMES, in µm, Pa and cP.
NEUTROPHIL_ROUNDING = $(call sized,round-none,round-none round-nucleus)
NEUTROPHIL_ENTRY = $(call sized,entry-none-2.5-2000-0.8-1000-5,$(foreach radius,2 2.5 3,entry-none-$(radius)-2000-0.6-100-5) \
    $(addsuffix -1000-5,$(addprefix entry-none-2.5-,2000-0.6 2000-0.4 500-0.6)) $(foreach cell,none nucleus,entry-$(cell)-2-200-0.6-1000-27))
NEUTROPHIL_CELL_none = --nucleus-radius 0

NEUTROPHIL_BOX = --size 16,16,16 --spacing $(call sized,0.8,0.5) --periodic --viscosity 1.2cP
NEUTROPHIL_PULL = --pull 300pN
NEUTROPHIL_HOLD = --for $(call sized,0.2s,1s)
NEUTROPHIL_REST = --for $(call sized,0.5s,20s) --every $(call sized,0.1s,1s)

# The cost of a run falls with the ratio of the viscosities, so the pipette's medium is thick. The frames are apart by this
# product of pressure and time, in Pa s.
NEUTROPHIL_PIPETTE = --size 31.2,14.4,14.4
NEUTROPHIL_IMPULSE = $(call sized,20,60)

neutrophil := $(OUT)/neutrophil
neutrophil_settings := $(call settings,neutrophil,$(foreach name,CELL_none BOX PULL HOLD REST PIPETTE IMPULSE,$(NEUTROPHIL_$(name))))
neutrophil_rounding := $(NEUTROPHIL_ROUNDING:%=$(neutrophil)/%)
neutrophil_entry := $(NEUTROPHIL_ENTRY:%=$(neutrophil)/%)

# In a recipe for a run: a part of its name, its cell, and the time for a number of its frames.
neutrophil_part = $(call part,$1,$(basename $(basename $(patsubst %.nc,%.run.nc,$(@F:.start.nc=.nc)))))
neutrophil_cell = cell-gen wbc --preset real $(NEUTROPHIL_CELL_$(call neutrophil_part,2))
neutrophil_time = $(call calc,$1 * $(NEUTROPHIL_IMPULSE) / $(call neutrophil_part,4))s

$(neutrophil_rounding:=.start.nc): $(neutrophil_settings)
	cell-gen domain $(NEUTROPHIL_BOX) | $(neutrophil_cell) --at 8,8,8 $(NEUTROPHIL_PULL) | ibstep $(NEUTROPHIL_HOLD) | cell-gen set --pull 0 -o $@

$(neutrophil_rounding:=.nc): %.nc: %.start.nc
	$(call step,$(NEUTROPHIL_REST) --compact)

# The cell starts just clear of the pipette's mouth.
$(neutrophil_entry:=.start.nc): neutrophil/pipette.awk $(neutrophil_settings)
	awk -v radius=$(call neutrophil_part,3) -f $< >$@.off
	cell-gen domain $(NEUTROPHIL_PIPETTE) --spacing $(call neutrophil_part,5) --viscosity $(call neutrophil_part,6)cP | \
	    cell-gen vessel -q --stl $@.off --open | cell-gen opening 0 --pressure $(call neutrophil_part,4)Pa | \
	    $(neutrophil_cell) --at $(call calc,14.45 - sqrt(16 - $(call neutrophil_part,3)^2)),7.2,7.2 -o $@

$(neutrophil_entry:=.nc): %.nc: %.start.nc
	$(call step,--for $(call neutrophil_time,$(call neutrophil_part,7)) --every $(call neutrophil_time,1) --compact)

# The sites in each frame.
$(neutrophil_entry:=.sites.tsv): %.sites.tsv: %.nc
	for frame in {0..$(call neutrophil_part,7)}; do \
	    ib-analyze points $< --to $(call neutrophil_time,'$$frame' * 1.0001) | sed "1s/^/frame\t/; 1!s/^/$$frame\t/"; done >$@

$(neutrophil_entry:=.side.png): %.side.png: %.nc
	ib-render $< --view side --width 420 --height 200 -o $@

$(neutrophil)/figure.png: $(lastword $(neutrophil_entry)).side.png

$(neutrophil)/%.openings.tsv: REPORT_OPTIONS = --from $(call neutrophil_time,2) --to $(call neutrophil_time,5)

$(neutrophil)/table.tsv: neutrophil/table.awk $(neutrophil_rounding:=.cells.tsv) $(foreach report,openings sites,$(neutrophil_entry:=.$(report).tsv))
	$(call tabulate,impulse=$(NEUTROPHIL_IMPULSE) curves=$(@D)/curves.tsv $(filter %.tsv,$^))
