# Platelets through a stenosis. The shear that each meets is that of plasma alone, at its centre.
STENOSIS_SPACING = $(call sized,1,0.5)
STENOSIS_UNTIL = $(call sized,2ms,120ms)
STENOSIS_FLOW = $(call sized,5e5,1.5e5)um3/s

stenosis := $(OUT)/stenosis

$(stenosis)/empty.nc: stenosis/network.awk $(call settings,stenosis,$(STENOSIS_SPACING) $(STENOSIS_UNTIL) $(STENOSIS_FLOW))
	awk -f $< >$(@D)/network.txt
	cell-gen domain --size 60,16,16 --spacing $(STENOSIS_SPACING) | cell-gen vessel --network $(@D)/network.txt | \
	    cell-gen opening 0 --flow-rate $(STENOSIS_FLOW) -o $@

$(stenosis)/plasma.nc: $(stenosis)/empty.nc
	$(call step,--until 0.5ms)

$(stenosis)/start.nc: $(stenosis)/empty.nc
	cell-gen opening 0 $< --platelets 1e6/uL --develop 1 | cell-gen platelet --at 5,8,10 -o $@

$(stenosis)/platelets.nc: $(stenosis)/start.nc
	$(call step,--until $(STENOSIS_UNTIL) --every $(call sized,1ms,0.5ms) --compact)

# Between the sources of the two openings.
$(stenosis)/platelets.history.tsv: $(stenosis)/platelets.cells.tsv $(stenosis)/plasma.nc
	{ printf 'time_us\tcell\tx_um\tr_um\tshear_rate_1_s\n' && \
	  awk 'NR > 1 && $$4 > 5 && $$4 < 55 { print $$1, $$2, $$4, sqrt(($$5 - 8)^2 + ($$6 - 8)^2), $$4 "," $$5 "," $$6 }' $< | \
	  while read -r time cell x r at; do \
	      printf '%s\t' $$time $$cell $$x $$r && ib-analyze probe $(word 2,$^) --at $$at | tail -n 1 | cut -f 6; \
	  done; } >$@

$(stenosis)/picture.png: $(stenosis)/platelets.nc
	ib-render $< --view z --color wall-stress --width 1000 --height 330 -o $@

$(stenosis)/figure.png: $(stenosis)/picture.png $(stenosis)/plasma.wall.tsv $(stenosis)/plasma.flow.tsv

$(stenosis)/table.tsv: stenosis/table.awk $(stenosis)/platelets.history.tsv
	$(call tabulate,$(filter %.tsv,$^))
