# Red cells give up oxygen along a capillary of 6 um, at 1 mm/s, in a square block of working muscle.
# A run is named by its discharge haematocrit in %.
OXYGEN_SIDE = $(call sized,16,28)
OXYGEN_LENGTH = $(call sized,24,60)
OXYGEN_SPACING = $(call sized,1,0.5)
OXYGEN_RUNS = $(call sized,30,15 30)
OXYGEN_FLOW = --flow-rate 28274um3/s --preset fitted --develop $(call sized,0.2,5)
OXYGEN_TISSUE = --tension 60mmHg --tissue $(call sized,45,30)mmHg --consumption 0.01ml/ml/s
# The tissue settles, and is then watched.
OXYGEN_SETTLE = $(call sized,60ms,450ms)
OXYGEN_WATCH = --for $(call sized,12ms,90ms) --every 3ms --fields-every 3ms

oxygen := $(OUT)/oxygen
oxygen_settings := $(call settings,oxygen,$(foreach name,SIDE LENGTH SPACING FLOW TISSUE SETTLE WATCH,$(OXYGEN_$(name))))
oxygen_runs := $(OXYGEN_RUNS:%=$(oxygen)/%)
oxygen_axis := $(shell expr $(OXYGEN_SIDE) / 2)

$(oxygen)/tube.csv: $(oxygen_settings)
	echo 0,$(oxygen_axis),$(oxygen_axis),$(OXYGEN_LENGTH),$(oxygen_axis),$(oxygen_axis),6 >$@

$(oxygen_runs:=.start.nc): $(oxygen)/%.start.nc: $(oxygen)/tube.csv
	cell-gen domain --size $(OXYGEN_LENGTH),$(OXYGEN_SIDE),$(OXYGEN_SIDE) --spacing $(OXYGEN_SPACING) | cell-gen vessel --network $< | \
	    cell-gen opening 0 $(OXYGEN_FLOW) --hematocrit $*% | cell-gen solute oxygen $(OXYGEN_TISSUE) -o $@

$(oxygen_runs:=.settled.nc): %.settled.nc: %.start.nc
	$(call step,--for $(OXYGEN_SETTLE) --step-tolerance 0.02)

$(oxygen_runs:=.nc): %.nc: %.settled.nc
	$(call step,$(OXYGEN_WATCH) --step-tolerance 0.02)

# Half way along: on the axis, and on a ray at 22.5 degrees, where a square block is most like a cylinder.
$(oxygen_runs:=.probe.tsv): %.probe.tsv: %.nc
	for r in 0 $$(seq 4 $(oxygen_axis)); do \
	    ib-analyze probe $< --at $(call calc,$(OXYGEN_LENGTH) / 2),$(call calc,$(oxygen_axis) + '$$r' * 0.92388),$(call calc,$(oxygen_axis) + '$$r' * 0.38268) | \
	    sed "1s/$$/\tr_um/; 1!s/$$/\t$$r/"; done | awk 'NR == 1 || !/^time/' >$@

$(oxygen)/picture.png: $(lastword $(oxygen_runs)).nc
	ib-render $< --slice z=$(oxygen_axis) --color solute:oxygen --width 560 --height 330 -o $@

$(oxygen)/film.gif: $(lastword $(oxygen_runs)).nc
	ib-render $< --slice z=$(oxygen_axis) --color solute:oxygen --width 560 --height 330 --fps 10 -o $@

$(oxygen)/table.tsv: oxygen/table.awk $(foreach report,probe cells openings,$(oxygen_runs:=.$(report).tsv)) $(oxygen)/picture.png $(oxygen)/film.gif
	$(call tabulate,side=$(OXYGEN_SIDE) long=$(OXYGEN_LENGTH) folder=$(@D) $(filter %.tsv,$^))
