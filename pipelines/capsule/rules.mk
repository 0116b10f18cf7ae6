# A spherical capsule of 3 µm with a rubber membrane, at 1000/s. Ca = viscosity radius rate / (3 E).
CAPSULE_BOX = --size 24,24,24 --spacing $(call sized,0.6,0.2) --top 12mm/s --bottom -12mm/s --start steady
CAPSULE_CELL = --at 12,12,12 --radius 3 --law rubber --bending-modulus 0 --membrane-viscosity 0

# For each capillary number: the shear modulus, how long it runs, and the time between frames.
CAPSULE_0.1 = 0.01dyn/cm 4.4ms 100us
CAPSULE_0.025 = 0.04dyn/cm 1.5ms 50us
CAPSULE_0.004 = 0.25dyn/cm 0.4ms 20us

capsule := $(OUT)/capsule
capsule_numbers := 0.1 0.025 0.004
capsule_settings := $(call settings,capsule,$(foreach name,BOX CELL $(capsule_numbers),$(CAPSULE_$(name))))
capsule_runs := $(capsule_numbers:%=$(capsule)/ca-%)

$(capsule)/ca-%.start.nc: $(capsule_settings)
	cell-gen domain $(CAPSULE_BOX) | cell-gen sphere $(CAPSULE_CELL) --shear-modulus $(word 1,$(CAPSULE_$*)) -o $@

$(capsule_runs:=.nc): $(capsule)/ca-%.nc: $(capsule)/ca-%.start.nc
	$(call step,--for $(word 2,$(CAPSULE_$*)) --every $(word 3,$(CAPSULE_$*)))

$(capsule)/table.tsv: capsule/table.awk capsule/paper.tsv $(capsule_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
