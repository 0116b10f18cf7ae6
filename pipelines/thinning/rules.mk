# The flow curve of whole blood: real red cells in plasma, between sliding images. A run is CASE-HAEMATOCRIT-RATE, in %
# and 1/s. Each case but `base` changes one thing.
THINNING_BASE = $(foreach share,45 30 20,$(addprefix base-$(share)-,3 10 100 1000))
THINNING_CHECKS = $(foreach case,large fine,$(addprefix $(case)-,45-10 45-100 45-1000))
THINNING_CONTROLS = $(addprefix single-45-,10 100) $(addprefix weak-,45-3 45-10 45-100 20-10) warm-45-100 warm-45-1000
THINNING_RUNS = $(call sized,base-30-1000,$(THINNING_BASE) $(THINNING_CHECKS) $(THINNING_CONTROLS))

THINNING_FLUID = --periodic --viscosity 1.2cP --aggregation 2uJ/m2
THINNING_BOX = --size $(call sized,12,16),$(call sized,12,16),$(call sized,12,16) --spacing $(call sized,0.6,0.5)
THINNING_BOX_large = --size 24,24,24
THINNING_BOX_fine = --spacing 0.33333333
THINNING_BOX_single = --aggregation 0
THINNING_BOX_weak = --aggregation 0.2uJ/m2
# Half the membrane's viscosity, as it may have at the body's temperature.
THINNING_CELL_warm = --membrane-viscosity 2.3e-4dyn.s/cm

# The strain of a run at each rate, and in the costly cases. The means leave out its first third.
THINNING_STRAIN_3 = 12
THINNING_STRAIN_10 = 21
THINNING_STRAIN_100 = 30
THINNING_STRAIN_1000 = $(call sized,1.5,45)
THINNING_COSTLY = $(if $(filter large fine,$(call thinning_part,1)),0.6,1)

thinning := $(OUT)/thinning
thinning_settings := $(call settings,thinning,$(foreach name,FLUID BOX BOX_large BOX_fine BOX_single BOX_weak CELL_warm \
    STRAIN_3 STRAIN_10 STRAIN_100 STRAIN_1000,$(THINNING_$(name))) $(value THINNING_COSTLY))
thinning_runs := $(THINNING_RUNS:%=$(thinning)/%)

# In a recipe for a run: a part of its name, and the time for a share of it.
thinning_part = $(call part,$1,$(firstword $(subst ., ,$(@F))))
thinning_time = $(call calc,$1 * $(THINNING_COSTLY) * $(THINNING_STRAIN_$(call thinning_part,3)) / $(call thinning_part,3))s

$(thinning_runs:=.start.nc): $(thinning_settings)
	cell-gen domain $(THINNING_FLUID) $(THINNING_BOX) $(THINNING_BOX_$(call thinning_part,1)) --shear-rate $(call thinning_part,3)/s | \
	    blood-init rbcs --hematocrit $(call thinning_part,2)% --preset real $(THINNING_CELL_$(call thinning_part,1)) -o $@

$(thinning_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call thinning_time,1) --every $(call thinning_time,$(call sized,0.1,0.01)) --compact)

$(addprefix $(thinning)/%.,rheology.tsv profile.tsv diffusion.tsv): REPORT_OPTIONS = --from $(call thinning_time,0.33)

$(thinning)/table.tsv: thinning/table.awk $(foreach report,cells diffusion gaps profile rheology,$(thinning_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
