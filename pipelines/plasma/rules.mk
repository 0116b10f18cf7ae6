# The real red cell in plasma, from 5 to 6,000/s; and the same cell without its membrane's viscosity. A run is
# MATERIAL-RATE. The cell starts with its axis 25° out of the shear plane.
PLASMA_BOX = --size 14.4,16,14.4 --viscosity 1.2cP --periodic
PLASMA_CELL = --at 7.2,8,7.2 --rotate x:25deg --preset real
PLASMA_CELL_thin = --membrane-viscosity 2.5e-7dyn.s/cm
PLASMA_RUNS = $(call sized,real-2000,$(addprefix real-,5 30 150 500 2000 6000) $(addprefix thin-,5 30 150 500 1000 2000))

# Only the faster flows fold it, and need the finer grid.
PLASMA_SPACING = $(call sized,0.8,$(if $(filter 1000 2000 6000,$(plasma_rate)),0.32,0.4))
PLASMA_STRAIN = $(call sized,12,$(if $(filter 5,$(plasma_rate)),300,600))

plasma := $(OUT)/plasma
plasma_settings := $(call settings,plasma,$(PLASMA_BOX) $(PLASMA_CELL) $(PLASMA_CELL_thin) $(value PLASMA_STRAIN) $(value PLASMA_SPACING))
plasma_runs := $(PLASMA_RUNS:%=$(plasma)/%)

# In a recipe for a run: its shear rate, and the time for a strain.
plasma_rate = $(call part,2,$(firstword $(subst ., ,$(@F))))
plasma_time = $(call calc,($1) / $(plasma_rate))s

$(plasma_runs:=.start.nc): $(plasma_settings)
	cell-gen domain $(PLASMA_BOX) --spacing $(PLASMA_SPACING) --shear-rate $(plasma_rate)/s | \
	    cell-gen rbc $(PLASMA_CELL) $(PLASMA_CELL_$(call part,1,$(@F))) -o $@

$(plasma_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call plasma_time,$(PLASMA_STRAIN)) --every $(call plasma_time,2) --compact)

# The sites in each frame of the last 24 units of strain.
$(plasma_runs:=.sites.tsv): %.sites.tsv: %.nc
	for ((back = 0; back < $(call sized,4,24); back += 2)); do \
	    ib-analyze points $< --to $(call plasma_time,$(PLASMA_STRAIN) - '$$back'); done >$@

$(plasma_runs:=.side.png): %.side.png: %.nc
	ib-render $< --view side --color material --follow 0 --zoom 1.6 --whole --width 200 --height 180 -o $@

$(plasma_runs:=.front.png): %.front.png: %.nc
	ib-render $< --view front --follow 0 --zoom 1.6 --whole --width 200 --height 180 -o $@

$(plasma)/figure.png: $(plasma_runs:=.side.png) $(plasma_runs:=.front.png)

$(plasma)/table.tsv: plasma/table.awk $(foreach report,cells gaps sites,$(plasma_runs:=.$(report).tsv))
	$(call tabulate,$(filter %.tsv,$^))
