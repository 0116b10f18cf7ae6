# Error against cost, for each kernel, on three cases with exact answers. A run is named
# CASE-KERNEL-SPACING, and only `default` has the sub-grid terms. Costs are wall times, so run this
# without -j, on a quiet machine.
KERNELS_NAMES = $(call sized,bspline sharp,bspline roma cosine sharp) default

# A stiff sphere of radius 1.5 µm, free in shear, 0.19 µm from a wall.
KERNELS_SPACINGS_sphere = $(call sized,0.4 0.3,0.4 0.3 0.2 0.15)
KERNELS_BOX_sphere = --size 18,12,18 --top 12mm/s --start steady
KERNELS_BODY_sphere = sphere --at 9,1.6914,9 --radius 1.5 --shear-modulus 0.25dyn/cm --law rubber --bending-modulus 0
KERNELS_RUN_sphere = --for 0.3ms --no-contact

# A capsule of radius 3 µm, at Ca = 0.004.
KERNELS_SPACINGS_capsule = $(call sized,1.2 0.9,0.9 0.6 0.45 0.3)
KERNELS_BOX_capsule = --size 36,36,36 --top 18mm/s --bottom -18mm/s --start steady
KERNELS_BODY_capsule = sphere --at 18,18,18 --radius 3 --shear-modulus 0.25dyn/cm --law rubber --bending-modulus 0 --membrane-viscosity 0
KERNELS_RUN_capsule = --for 0.6ms

# Plasma in a tube of 6 µm.
KERNELS_SPACINGS_tube = $(call sized,1 0.5,1 0.5 0.25 0.125)
KERNELS_BOX_tube = --size 12,9,9 --pressure-gradient 400kPa/m
KERNELS_BODY_tube = vessel -q --diameter 6
KERNELS_RUN_tube = --for 1ms

kernels := $(OUT)/kernels
kernels_cases := sphere capsule tube
kernels_settings := $(call settings,kernels,$(foreach case,$(kernels_cases), \
    $(KERNELS_BOX_$(case)) $(KERNELS_BODY_$(case)) $(KERNELS_RUN_$(case))))
kernels_runs := $(foreach case,$(kernels_cases),$(foreach kernel,$(KERNELS_NAMES), \
    $(KERNELS_SPACINGS_$(case):%=$(kernels)/$(case)-$(kernel)-%)))

$(kernels_runs:=.nc): $(kernels)/%.nc: $(kernels_settings)
	cell-gen domain $(KERNELS_BOX_$(call part,1,$*)) --spacing $(call part,3,$*) | cell-gen $(KERNELS_BODY_$(call part,1,$*)) | \
	    ibstep -q -n $(RANKS) $(KERNELS_RUN_$(call part,1,$*)) $(call coupling,$(call part,2,$*)) --timing -o $@ 2>$(@D)/$*.log || \
	    { cat $(@D)/$*.log >&2 && false; }

$(kernels_runs:=.cost.tsv): %.cost.tsv: %.nc
	awk 'BEGIN { print "cost_s_ms" } $$2 == "cost" { print $$3 }' $*.log >$@

$(kernels)/table.tsv: kernels/table.awk $(foreach report,cost cells flow,$(kernels_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
