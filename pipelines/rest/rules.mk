# The real red cell at rest, for long enough to show that its shape is stable.
REST_BOX = --size 12,6,12 --spacing $(call sized,0.5,0.2) --periodic
REST_RUN = --for $(call sized,5ms,1s)

rest := $(OUT)/rest
rest_settings := $(call settings,rest,$(REST_BOX) $(REST_RUN))

$(rest)/start.nc: $(rest_settings)
	cell-gen domain $(REST_BOX) | cell-gen rbc --at 6,3,6 --preset real -o $@

$(rest)/end.nc: $(rest)/start.nc
	$(call step,$(REST_RUN))

$(rest)/table.tsv: rest/table.awk $(foreach run,start end,$(rest)/$(run).cells.tsv $(rest)/$(run).points.tsv)
	$(call tabulate,$(filter %.tsv,$^))
