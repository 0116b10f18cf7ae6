# Dilute suspensions, as one sphere of 3 µm between sliding images. A run is BODY-RATIO-PERIOD[-STEP]: a rigid sphere
# or a drop, its viscosity ratio, the period of the shear in µs or 0 if it is steady, and any fixed step in µs. The capillary
# number is 0.01.
SUSPENSIONS_BOX = --size 24,24,24 --spacing $(call sized,0.6,0.4) --periodic
SUSPENSIONS_RUNS = $(call sized,rigid-1-0 drop-1-0,rigid-1-0 $(addsuffix -0,$(addprefix drop-,0.2 1 5 20 100)) $(addprefix drop-5-,20000 10000 4000 2000) \
    drop-1-0-25 drop-5-20000-10)
SUSPENSIONS_BODY_rigid = --rigid
SUSPENSIONS_BODY_drop = --cortical-tension 0.03dyn/cm --shear-modulus 0 --bulk-modulus 0 --bending-modulus 0 --membrane-viscosity 0 \
    --viscosity-ratio $(call suspensions_part,2)

# In µs: a steady run, which is one turn of the sphere after a start; and the start of an oscillating one.
SUSPENSIONS_STEADY = $(call sized,10000,200000)
SUSPENSIONS_START = 6000

suspensions := $(OUT)/suspensions
suspensions_settings := $(call settings,suspensions,$(SUSPENSIONS_BOX) $(value SUSPENSIONS_BODY_drop) $(SUSPENSIONS_STEADY) $(SUSPENSIONS_START))
suspensions_runs := $(SUSPENSIONS_RUNS:%=$(suspensions)/%)

# In a recipe for a run: a part of its name, and the time in µs from which it is measured, and for how long.
suspensions_part = $(call part,$1,$(patsubst %.start,%,$(basename $(basename $(@F:.nc=.nc.nc)))))
suspensions_period = $(filter-out 0,$(call suspensions_part,3))
suspensions_from = $(if $(suspensions_period),$(SUSPENSIONS_START),0.37 * $(SUSPENSIONS_STEADY))
suspensions_span = $(or $(suspensions_period),0.63 * $(SUSPENSIONS_STEADY))

$(suspensions_runs:=.start.nc): $(suspensions_settings)
	cell-gen domain $(SUSPENSIONS_BOX) --shear-rate 100/s $(if $(suspensions_period),--shear-period $(suspensions_period)us) | \
	    cell-gen sphere --at 8,0,8 $(SUSPENSIONS_BODY_$(call suspensions_part,1)) -o $@

$(suspensions_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call calc,$(suspensions_from) + $(suspensions_span))us --every $(call calc,$(suspensions_span) / 20)us --compact \
	    $(if $(call suspensions_part,4),--dt $(call suspensions_part,4)us))

$(suspensions)/%.rheology.tsv $(suspensions)/%.cells.tsv: REPORT_OPTIONS = --from $(call calc,$(suspensions_from))us

$(suspensions)/table.tsv: suspensions/table.awk $(foreach report,info cells rheology,$(suspensions_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
