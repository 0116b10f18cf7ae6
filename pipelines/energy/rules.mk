# The total energy of the relaxing cell, on the two finest grids.
ENERGY_LEVELS = $(call sized,2 3,5 6)

energy_settings := $(call settings,energy,$(ENERGY_LEVELS))

$(OUT)/energy/table.tsv: energy/table.awk energy/paper.tsv $(energy_settings) $(ENERGY_LEVELS:%=$(relaxation)/r-%.energy.tsv)
	$(call tabulate,$(filter %.tsv,$^))
