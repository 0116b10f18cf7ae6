# A solute against exact answers, on two grids. A run is CASE-SPACING, and table.awk has the answers.
TRANSPORT_SPACINGS = $(call sized,0.5,0.5 0.25)
TRANSPORT_CASES = $(call sized,taylor aris graetz leveque maxwell sphere,taylor aris graetz slot leveque lining maxwell sphere sealed)
TRANSPORT_STEP = $(call sized,--dt 100us,)

transport_dye = cell-gen solute dye --diffusivity 250um2/s
transport_tube = cell-gen domain --size 90,10,10 --spacing $1 --flow-rate $2um3/s | cell-gen vessel --diameter 8 | $(transport_dye)
transport_plates = cell-gen domain --size $2,8,2 --spacing $1 --flow-rate $3um3/s | $(transport_dye)
transport_heated = cell-gen source dye --wall --concentration 0 | cell-gen source dye --wall --concentration 1uM --radius 10 --at

# A bolus spreads in a tube at 1 mm/s, and between plates at 1.25 mm/s.
transport_taylor = $(call transport_tube,$1,50265.5) | cell-gen source dye --at 10,5,5 --radius 3 --initial 1uM
transport_aris = $(call transport_plates,$1,120,20000) | cell-gen source dye --at 10,4,1 --radius 3 --initial 1uM
transport_run_taylor = --for 40ms --every 20ms $(call sized,--dt 50us,)
transport_run_aris = --for 60ms --every 30ms

# Walls take up what a ring of them gave off, at 2 mm/s.
transport_graetz = $(call transport_tube,$1,100531) | $(transport_heated) 10,5,5
transport_slot = $(call transport_plates,$1,90,32000) | $(transport_heated) 10,4,1
transport_run_graetz = --for 150ms
transport_run_slot = --for 200ms

# A strip 20 um long absorbs from a shear of 1,000/s, on the box's wall and on an immersed one.
transport_strip = cell-gen solute dye --diffusivity 250um2/s --initial 1uM | cell-gen source dye --wall --side bottom --concentration 0 --radius 10 --at
transport_leveque = cell-gen domain --size 200,8,2 --spacing $1 --top 8mm/s --start steady | $(transport_strip) 20,0,1
transport_lining = cell-gen domain --size 200,9,2 --spacing $1 --top 8mm/s | cell-gen endothelium --shape flat | $(transport_strip) 20,1,1
transport_run_leveque = --for 30ms --every 5ms
transport_run_lining = $(transport_run_leveque)

# A sealed sphere stands in a gradient, as one of a cubic array. A permeable one empties.
transport_maxwell = cell-gen domain --size 10,10,10 --spacing $1 | cell-gen sphere --at 5.1,5,5.2 --fixed | $(transport_dye) | \
    cell-gen source dye --wall --side bottom --concentration 1uM | cell-gen source dye --wall --side top --concentration 0
transport_sphere = cell-gen domain --size 16,16,16 --spacing $1 --periodic | cell-gen sphere --at 8.1,8,8.2 | \
    $(transport_dye) --inside 1uM --permeability 1um/s
transport_run_maxwell = --for 0.4s --every 0.1s --dt 5ms
transport_run_sphere = --for 0.1s --every 0.1s $(call sized,--dt 2ms,)

# A sealed red cell tank-treads through a strain of 30.
transport_sealed = cell-gen domain --size 16,12,12 --spacing $1 --top 12mm/s --start steady | cell-gen rbc --at 8,6,6 | $(transport_dye) --inside 1uM
transport_run_sealed = --for 30ms --every 30ms

transport := $(OUT)/transport
transport_scene = $(call transport_$(call part,1,$1),$(call part,2,$1))
transport_runs := $(foreach case,$(TRANSPORT_CASES),$(TRANSPORT_SPACINGS:%=$(transport)/$(case)-%))
transport_settings := $(call settings,transport,$(TRANSPORT_STEP) $(foreach case,$(TRANSPORT_CASES),$(call transport_scene,$(case)-H) $(transport_run_$(case))))
transport_decays := $(filter $(transport)/graetz-% $(transport)/slot-%,$(transport_runs))

$(transport_runs:=.start.nc): $(transport)/%.start.nc: $(transport_settings)
	$(call transport_scene,$*) -o $@

$(transport_runs:=.nc): $(transport)/%.nc: $(transport)/%.start.nc
	$(call step,$(TRANSPORT_STEP) $(transport_run_$(call part,1,$*)))

# The concentration in the middle, at two places 20 um apart.
$(transport_decays:=.probe.tsv): %.probe.tsv: %.nc
	for x in 65 85; do ib-analyze probe $< --at $${x}x$(if $(findstring graetz,$(@F)),5x5,4x1); done | sed 3d >$@

$(transport)/table.tsv: transport/table.awk $(transport_decays:=.probe.tsv) $(addsuffix .solutes.tsv,$(filter-out $(transport_decays),$(transport_runs)))
	$(call tabulate,$(filter %.tsv,$^))
