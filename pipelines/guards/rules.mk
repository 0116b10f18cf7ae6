# What each guard does to three experiments. A run named CASE-GUARD has every guard but that one, and
# goes on for as long as it lasts; CASE-all and CASE-none have all and none.
GUARDS_NAMES = contact volume
GUARDS_TUBE = --size $(call sized,12,24),11,11 --spacing $(call sized,0.5,0.2) --pressure-gradient 400kPa/m
GUARDS_PULL = 192pN
GUARDS_RUN_blood = $(BLOOD_RUN)
GUARDS_RUN_tweezers = --for $(call sized,1ms,14ms) --every 0.5ms
GUARDS_RUN_tube = --for $(call sized,1ms,40ms) --every 0.25ms

guards := $(OUT)/guards
guards_cases := blood tweezers tube
guards_settings := $(call settings,guards,$(GUARDS_TUBE) $(GUARDS_PULL) $(TWEEZERS_BOX) \
    $(foreach case,$(guards_cases),$(GUARDS_RUN_$(case))))
guards_runs := $(foreach case,$(guards_cases),$(foreach without,all $(GUARDS_NAMES) none,$(guards)/$(case)-$(without)))

$(guards)/blood.start.nc: $(blood)/bumpy-0.start.nc
	ln -f $< $@

$(guards)/tweezers.start.nc: $(guards_settings)
	cell-gen domain $(TWEEZERS_BOX) | cell-gen rbc --at 12,4,6 --preset fitted --pull $(GUARDS_PULL) -o $@

$(guards)/tube.start.nc: $(guards_settings)
	cell-gen domain $(GUARDS_TUBE) | cell-gen vessel --diameter 10 | blood-init rbcs --hematocrit 0.45 -o $@

comma := ,
guards_but = $(or $(filter all none,$1),$(subst $() ,$(comma),$(filter-out $1,$(GUARDS_NAMES))))

# A run that becomes unstable, with status 3, is a result here, unless it has all guards.
$(guards_runs:=.nc): $(guards)/%.nc: $(guards)/$$(call part,1,$$*).start.nc $(guards_settings)
	$(call step,$(GUARDS_RUN_$(call part,1,$*)) --guards $(call guards_but,$(call part,2,$*)),$(if $(filter %-all,$*),,3))

$(guards)/table.tsv: guards/table.awk $(foreach report,guards cells gaps flow,$(guards_runs:=.$(report).tsv)) \
                     $(patsubst %,%.profile.tsv,$(filter $(guards)/blood-%,$(guards_runs)))
	$(call tabulate,$(filter %.tsv,$^))
