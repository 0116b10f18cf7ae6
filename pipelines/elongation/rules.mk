# An ektacytometer: the real red cell in 30 cP, at each shear stress in Pa. The other materials show what sets the result.
ELONGATION_BOX = --size 28,24,16 --spacing $(call sized,0.8,0.4) --viscosity 30cP --periodic
ELONGATION_STRESSES = $(call sized,30,1 3 10 30)
ELONGATION_MATERIALS = $(call sized,real,real thin soft)
ELONGATION_CELL_thin = --membrane-viscosity 2.5e-7dyn.s/cm
ELONGATION_CELL_soft = $(ELONGATION_CELL_thin) --shear-modulus 2.5uN/m

# The strain of a run. The means are over its second half.
ELONGATION_STRAIN = $(call sized,8,60)

elongation := $(OUT)/elongation
elongation_settings := $(call settings,elongation,$(foreach name,BOX STRAIN CELL_thin CELL_soft,$(ELONGATION_$(name))))
elongation_runs := $(foreach material,$(ELONGATION_MATERIALS),$(ELONGATION_STRESSES:%=$(elongation)/$(material)-%))

# In a recipe for a run: its shear rate in 1/s, and the time for a share of it.
elongation_rate = $(call part,2,$(firstword $(subst ., ,$(@F)))) / 0.03
elongation_time = $(call calc,$1 * $(ELONGATION_STRAIN) / ($(elongation_rate)))s

$(elongation_runs:=.start.nc): $(elongation_settings)
	cell-gen domain $(ELONGATION_BOX) --shear-rate $(call calc,$(elongation_rate))/s | \
	    cell-gen rbc --at 14,12,8 --rotate z:20deg --preset real $(ELONGATION_CELL_$(call part,1,$(@F))) -o $@

$(elongation_runs:=.nc): %.nc: %.start.nc
	$(call step,--for $(call elongation_time,1) --every $(call elongation_time,0.02))

$(elongation)/%.cells.tsv: REPORT_OPTIONS = --from $(call elongation_time,0.5)

$(elongation)/table.tsv: elongation/table.awk $(elongation_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
