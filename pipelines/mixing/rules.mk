# Layers of solute spread across sheared blood. A run is HAEMATOCRIT-RATE-SPACING-SEED, in %, 1/s and um.
MIXING_CASES = $(call sized,15-2000-0.8,$(foreach share,15 30 45,$(share)-500-0.5 $(share)-2000-0.5) 30-2000-0.33333333)
MIXING_SEEDS = $(call sized,1,1 2 3)
MIXING_BOX = --size 16,32,16 --periodic
# The strain before the solutes are added, and after. The spread is measured over the last two thirds.
MIXING_SETTLE = $(call sized,0.5,12)
MIXING_STRAIN = $(call sized,1.5,15)

mixing := $(OUT)/mixing
mixing_settings := $(call settings,mixing,$(MIXING_BOX) $(MIXING_SETTLE) $(MIXING_STRAIN))
mixing_runs := $(foreach case,$(MIXING_CASES),$(MIXING_SEEDS:%=$(mixing)/$(case)-%))
mixing_time = $(call calc,$1 / $(call part,2,$*))s

# $(call mixing_layer,NAME,Y,OPTIONS) is a solute in four balls at that height.
mixing_layer = cell-gen solute $1-$2 --diffusivity 250um2/s $3 $(foreach x,4 12,$(foreach z,4 12,| \
    cell-gen source $1-$2 --at $(x),$2,$(z) --radius 3 --initial 1uM))

$(mixing_runs:=.packed.nc): $(mixing)/%.packed.nc: $(mixing_settings)
	cell-gen domain $(MIXING_BOX) --spacing $(call part,3,$*) --shear-rate $(call part,2,$*)/s | \
	    blood-init rbcs --hematocrit $(call part,1,$*)% --preset fitted --viscosity-ratio 5 --seed $(call part,4,$*) -o $@

$(mixing_runs:=.settled.nc): $(mixing)/%.settled.nc: $(mixing)/%.packed.nc
	$(call step,--for $(call mixing_time,$(MIXING_SETTLE)))

$(mixing_runs:=.start.nc): %.start.nc: %.settled.nc
	cat $< $(foreach y,8 24,| $(call mixing_layer,free,$(y),--permeability 1m/s) | $(call mixing_layer,sealed,$(y))) >$@

$(mixing_runs:=.nc): $(mixing)/%.nc: $(mixing)/%.start.nc
	$(call step,--for $(call mixing_time,$(MIXING_STRAIN)) --every $(call mixing_time,$(MIXING_STRAIN) / 3))

$(mixing)/picture.png: $(lastword $(filter %-1.nc,$(filter-out %0.33333333-1.nc,$(mixing_runs:=.nc))))
	ib-render $< --slice z=4 --color solute:sealed-24 --width 400 --height 440 -o $@

$(mixing)/table.tsv: mixing/table.awk $(mixing_runs:=.solutes.tsv) $(mixing)/picture.png
	$(call tabulate,$(filter %.tsv,$^))
