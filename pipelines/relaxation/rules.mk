# A stretched red cell relaxes, on grids of 20 r points across. The step is the paper's, and is
# refined with the grid.
RELAXATION_LEVELS = $(call sized,1 2 3,1 2 3 4 5 6)
RELAXATION_CELL = --at 8,8,8 --stretch 0.9090909090909091,1,1.1 --bending-modulus 0 --membrane-viscosity 0
RELAXATION_RUN = --for $(call sized,54us,180us) --every 18us --scheme rk2 --kernel roma

relaxation := $(OUT)/relaxation
relaxation_settings := $(call settings,relaxation,$(RELAXATION_CELL) $(RELAXATION_RUN) $(PAPER_COUPLING))
relaxation_runs := $(RELAXATION_LEVELS:%=$(relaxation)/r-%.nc)

$(relaxation)/r-%.start.nc: $(relaxation_settings)
	cell-gen domain --size 16,16,16 --spacing $$((800000000 / $*))e-9 | \
	    cell-gen rbc $(RELAXATION_CELL) --data $$((125 * $* * $*)) --sample $$((500 * $* * $*)) -o $@

$(relaxation_runs): $(relaxation)/r-%.nc: $(relaxation)/r-%.start.nc
	$(call step,$(RELAXATION_RUN) $(PAPER_COUPLING) --dt $$((180 / $*))ns)

$(relaxation)/all.convergence.tsv: $(relaxation_runs)
	ib-analyze convergence $^ -o $@

$(relaxation)/table.tsv: relaxation/table.awk relaxation/paper.tsv $(relaxation)/all.convergence.tsv
	$(call tabulate,$(filter %.tsv,$^))
