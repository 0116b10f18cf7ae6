# A spherical capsule of 3 µm with a rubber membrane, at 1000/s. Ca = viscosity radius rate / (3 E).
# Each runs with the default coupling, and with two kernels without the sub-grid terms.
CAPSULE_BOX = --size 24,24,24 --spacing $(call sized,0.6,0.4) --top 12mm/s --bottom -12mm/s --start steady
CAPSULE_CELL = --at 12,12,12 --radius 3 --law rubber --bending-modulus 0 --membrane-viscosity 0

# For each capillary number: the shear modulus, how long it runs, and the time between frames.
CAPSULE_0.1 = 0.01dyn/cm 4.4ms 100us
CAPSULE_0.025 = 0.04dyn/cm 1.5ms 50us
CAPSULE_0.004 = 0.25dyn/cm 0.4ms 20us

# The box's walls and periodic images add to the deformation. A box twice as wide shows how much, with
# both on this coarser grid.
CAPSULE_COARSE = --spacing $(call sized,1.2,0.8)
CAPSULE_WIDE = --size 48,48,48 --top 24mm/s --bottom -24mm/s

capsule := $(OUT)/capsule
capsule_numbers := 0.1 0.025 0.004
capsule_settings := $(call settings,capsule,$(foreach name,BOX CELL COARSE WIDE $(capsule_numbers),$(CAPSULE_$(name))))
capsule_runs := $(foreach kernel,bspline sharp default,$(capsule_numbers:%=$(capsule)/$(kernel)-%)) $(capsule)/narrow-0.004 $(capsule)/wide-0.004

$(capsule)/narrow-%.start.nc: CAPSULE_CHANGE = $(CAPSULE_COARSE)
$(capsule)/wide-%.start.nc: CAPSULE_CHANGE = $(CAPSULE_COARSE) $(CAPSULE_WIDE)

$(capsule_runs:=.start.nc): $(capsule)/%.start.nc: $(capsule_settings)
	cell-gen domain $(CAPSULE_BOX) $(CAPSULE_CHANGE) | cell-gen sphere $(CAPSULE_CELL) $(if $(filter wide-%,$*),--at 24x24x24) \
	    --shear-modulus $(word 1,$(CAPSULE_$(call part,2,$*))) -o $@

$(capsule_runs:=.nc): $(capsule)/%.nc: $(capsule)/%.start.nc
	$(call step,--for $(word 2,$(CAPSULE_$(call part,2,$*))) --every $(word 3,$(CAPSULE_$(call part,2,$*))) \
	    $(call coupling,$(or $(filter bspline sharp,$(call part,1,$*)),default)))

$(capsule)/table.tsv: capsule/table.awk capsule/paper.tsv $(capsule_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
