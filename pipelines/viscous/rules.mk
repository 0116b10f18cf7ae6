# The capsule of 3 µm with a viscous membrane, or a thin or thick interior, named KERNEL-BOUSSINESQ-RATIO.
# Ca = viscosity radius rate / E is 0.02, and the fluid is light, as the formula has no inertia. Nor
# has it wrinkles, so the membrane gets a little bending, 7e-4 E radius², to bear its compression.
# Only the kernel `default` has the sub-grid terms.
VISCOUS_BOX = --size 24,24,24 --spacing $(call sized,1,0.4) --top 12mm/s --bottom -12mm/s --start steady --density 0.05g/cm3
VISCOUS_CELL = --at 12,12,12 --law rubber --shear-modulus 0.15dyn/cm --bending-modulus 1e-11erg
VISCOUS_CASES = $(call sized,default-10-1,$(addprefix default-,200-1 50-1 10-1 1-1 0-0.05 0-0.2 0-5 0-10 0-20))

viscous := $(OUT)/viscous
viscous_settings := $(call settings,viscous,$(VISCOUS_BOX) $(VISCOUS_CELL))
viscous_runs := $(VISCOUS_CASES:%=$(viscous)/%)

$(viscous_runs:=.start.nc): $(viscous)/%.start.nc: $(viscous_settings)
	cell-gen domain $(VISCOUS_BOX) | cell-gen sphere $(VISCOUS_CELL) \
	    --membrane-viscosity $(call calc,3e-6 * $(call part,2,$*))dyn.s/cm --viscosity-ratio $(call part,3,$*) -o $@

# For five of its times of relaxation.
$(viscous_runs:=.nc): $(viscous)/%.nc: $(viscous)/%.start.nc
	$(call step,$(call coupling,$(call part,1,$*)) --for $$((100 * ($(call part,2,$*) + $(basename $(call part,3,$*)) + 5)))us)

$(viscous)/table.tsv: viscous/table.awk $(viscous_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
