# Blood of real red cells in plasma, at a haematocrit of 0.45, sheared from 10 to 1,000/s. The run at
# 100/s goes on for a simulated second.
THINNING_BOX = --size $(call sized,9,15),18,$(call sized,9,12) --spacing $(call sized,0.6,0.3) --viscosity 1.2cP
THINNING_RATES = $(call sized,1000,100 10 1000)

# The strain of a run. The viscosity is the mean over its second half.
THINNING_STRAIN = $(call sized,1,15)
THINNING_STRAIN_100 = 100

thinning := $(OUT)/thinning
thinning_settings := $(call settings,thinning,$(THINNING_BOX) $(THINNING_STRAIN) $(THINNING_STRAIN_100))
thinning_runs := $(THINNING_RATES:%=$(thinning)/rate-%)

# The time for a share of a run, in a recipe for a rate.
thinning_rate = $(call part,2,$(firstword $(subst ., ,$(@F))))
thinning_time = $(call calc,$1 * $(or $(THINNING_STRAIN_$(thinning_rate)),$(THINNING_STRAIN)) / $(thinning_rate))s

$(thinning)/packed.nc: $(thinning_settings)
	cell-gen domain $(THINNING_BOX) | blood-init rbcs --hematocrit 0.45 --preset real -o $@

$(thinning)/rate-%.start.nc: $(thinning)/packed.nc
	cell-gen set $< --top $$((9 * $*))um/s --bottom -$$((9 * $*))um/s --start steady -o $@

$(thinning_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call thinning_time,1) --every $(call thinning_time,$(call sized,0.25,0.01)))

$(thinning)/%.rheology.tsv $(thinning)/%.profile.tsv: REPORT_OPTIONS = --from $(call thinning_time,0.5)

$(thinning)/table.tsv: thinning/table.awk $(foreach report,cells guards gaps info profile rheology,$(thinning_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^)).unsorted
	sort -g $@.unsorted >$@
