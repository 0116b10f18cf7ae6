# The real red cell is stretched as far as Hochmuth's were from their resting ratios, and let go. The pull is static, so it is taken
# with a thin membrane, which gets there sooner.
RECOVERY_BOX = --size 18,9,12 --spacing $(call sized,0.6,0.25) --periodic
RECOVERY_PULL = --pull 41pN --membrane-viscosity 1e-5dyn.s/cm --flow-index 1
RECOVERY_HOLD = --for $(call sized,10ms,30ms)
RECOVERY_RUN = --for $(call sized,60ms,400ms) --every 10ms

recovery := $(OUT)/recovery
recovery_settings := $(call settings,recovery,$(foreach name,BOX PULL HOLD RUN,$(RECOVERY_$(name))))

$(recovery)/start.nc: $(recovery_settings)
	cell-gen domain $(RECOVERY_BOX) | cell-gen rbc --at 9,4.5,6 --preset real $(RECOVERY_PULL) -o $@

$(recovery)/held.nc: $(recovery)/start.nc
	$(call step,$(RECOVERY_HOLD))

$(recovery)/released.nc: $(recovery)/held.nc
	cell-gen set $< --pull 0 --preset real -o $@

$(recovery)/run.nc: $(recovery)/released.nc
	$(call step,$(RECOVERY_RUN))

$(recovery)/table.tsv: recovery/table.awk recovery/paper.tsv $(recovery)/run.cells.tsv
	$(call tabulate,$(filter %.tsv,$^))
