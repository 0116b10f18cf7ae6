# Blood at a haematocrit of 0.45, sheared from 1 to 100/s, with and without aggregation. Red cells stick
# to both walls by coarse bonds, as to the roughened ones of a rheometer; else aggregated blood slides as one plug.
AGGREGATION_BOX = --size 12.5,15,10 --spacing $(call sized,0.5,0.25) --viscosity 1.2cP
AGGREGATION_CELLS = --hematocrit 0.45
AGGREGATION_WALLS = --binds rbc --bond-reach 0.53 --site-density 2/um2 --on-rate 1000/s --off-rate 0
AGGREGATION_RATES = $(call sized,100,1 3 10 30 100)

# In µJ/m².
AGGREGATION_ENERGIES = 1 0

# The strain of a run. The viscosity is the mean over its last two thirds.
AGGREGATION_STRAIN = $(call sized,0.15,6)

aggregation := $(OUT)/aggregation
aggregation_settings := $(call settings,aggregation,$(AGGREGATION_BOX) $(AGGREGATION_CELLS) $(AGGREGATION_WALLS) $(AGGREGATION_STRAIN))
aggregation_runs := $(foreach rate,$(AGGREGATION_RATES),$(AGGREGATION_ENERGIES:%=$(aggregation)/%-$(rate)))

# The time for a share of a run, in a recipe.
aggregation_time = $(call calc,$1 * $(AGGREGATION_STRAIN) / $(call part,2,$(firstword $(subst ., ,$(@F)))))s

$(aggregation)/packed.nc: $(aggregation_settings)
	cell-gen domain $(AGGREGATION_BOX) | blood-init rbcs $(AGGREGATION_CELLS) | \
	    cell-gen injury --everywhere $(AGGREGATION_WALLS) -o $@

$(aggregation)/%.start.nc: $(aggregation)/packed.nc
	cell-gen set $< --aggregation $(call part,1,$*)uJ/m2 --top $$((7500 * $(call part,2,$*)))nm/s \
	    --bottom -$$((7500 * $(call part,2,$*)))nm/s --start steady -o $@

$(aggregation_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call aggregation_time,1) --every $(call aggregation_time,$(call sized,1 / 3,1 / 30)) --step-tolerance 0.02)

$(foreach report,rheology profile aggregates,$(aggregation)/%.$(report).tsv): REPORT_OPTIONS = --from $(call aggregation_time,0.333)

$(aggregation)/table.tsv: aggregation/table.awk aggregation/paper.tsv \
        $(foreach report,aggregates gaps profile rheology,$(aggregation_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^)).unsorted
	sort -k1,1g -k2,2g $@.unsorted >$@
