# Platelets gather on an injury in the floor of a sheared box. A run is BLOOD-AGONIST-RATE-SEED.
# The bonds are coarse, as in `injury`, and the platelets rigid, as this grid cannot resolve the spikes that bonds draw.
# ADP activates a hundred times as fast as is published, to fit a short run, and decays in place of being washed out.
THROMBUS_BOX = --size $(call sized,12x12x12,24x12x16) --spacing $(call sized,0.6,0.5)
THROMBUS_CASES = $(call sized,whole-adp-1000 bare-none-1000,$(foreach blood,whole bare,$(foreach agonist,adp none,$(blood)-$(agonist)-1000 $(blood)-$(agonist)-4000)))
THROMBUS_SEEDS = $(call sized,1,1 2 3)
THROMBUS_PLATELETS = $(call sized,3,12)
THROMBUS_PATCH = --at 6,0,6 --radius $(call sized,6,3) --bond-reach 0.53 $(call sized,--on-rate 1e4/s,)
THROMBUS_RUN = --for $(call sized,4ms,150ms) --every $(call sized,1ms,10ms) --compact --step-tolerance 0.02

THROMBUS_whole = blood-init rbcs --hematocrit $(call sized,0.1,0.25) --preset fitted --seed $(call part,4,$*)
THROMBUS_bare = cat
THROMBUS_adp = cell-gen solute adp --diffusivity 250um2/s --decay 20/s | cell-gen activation --agonist adp --rate 34/s --bound-rate 50/s
THROMBUS_none = cell-gen activation --bound-rate 50/s

thrombus := $(OUT)/thrombus
thrombus_settings := $(call settings,thrombus,$(foreach name,BOX PLATELETS PATCH RUN whole adp none,$(THROMBUS_$(name))))
thrombus_runs := $(foreach seed,$(THROMBUS_SEEDS),$(THROMBUS_CASES:%=$(thrombus)/%-$(seed)))

$(thrombus_runs:=.start.nc): $(thrombus)/%.start.nc: $(thrombus_settings)
	cell-gen domain $(THROMBUS_BOX) --top $(call calc,12 * $(call part,3,$*))um/s --start steady | \
	    blood-init platelets --count $(THROMBUS_PLATELETS) --rigid --seed $(call part,4,$*) | $(THROMBUS_$(call part,1,$*)) | \
	    cell-gen injury $(THROMBUS_PATCH) | $(THROMBUS_$(call part,2,$*)) -o $@

$(thrombus_runs:=.nc): $(thrombus)/%.nc: $(thrombus)/%.start.nc
	$(call step,$(THROMBUS_RUN) --seed $(call part,4,$*))

$(thrombus)/picture.png: $(thrombus)/whole-adp-1000-1.nc
	cell-gen remove $< --kind rbc | ib-render --whole --color activation --zoom 1.1 --width 480 --height 400 -o $@

$(thrombus)/table.tsv: thrombus/table.awk $(foreach run,$(thrombus_runs),$(run).cells.tsv $(run).bonds.tsv) $(thrombus)/picture.png
	$(call tabulate,curves=$(@D)/curves.tsv $(filter %.tsv,$^))
