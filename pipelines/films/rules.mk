# A rigid sphere is pushed slowly at a wall, from a gap that the grid may not resolve. A case is RADIUS-GAP.
FILMS_BOX = --size $(call sized,12x12x12,24x24x24) --spacing 0.4
FILMS_RADII = $(call sized,1,1 2 4)
FILMS_GAPS = $(call sized,0.05 0.2,0.03 0.05 0.09 0.2 0.4 0.6 0.9)

films := $(OUT)/films
films_settings := $(call settings,films,$(FILMS_BOX))
films_runs := $(foreach radius,$(FILMS_RADII),$(FILMS_GAPS:%=$(films)/$(radius)-%))

$(films_runs:=.start.nc): $(films)/%.start.nc: $(films_settings)
	cell-gen domain $(FILMS_BOX) | cell-gen sphere --rigid --radius $(call part,1,$*) --body-force 0,-0.002,0Pa \
	    --at 6.1,$(call calc,$(subst -,+,$*)),6 -o $@

$(films_runs:=.nc): $(films)/%.nc: $(films)/%.start.nc
	$(call step,--for 1ms --dt 25us --contact-range 0.01)

$(films)/table.tsv: films/table.awk $(films_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
