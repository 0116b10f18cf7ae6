# The material of --preset real beside all that it is fitted to. FIT_PASSES=8 fits it again, and writes options.txt.
FIT_PASSES = 0
FIT_OPTIONS = --spacing $(call sized,0.8,0.4)
FIT_ROWS = $(call sized,^experiment|^rest|^tweezers.31|^treading.258,.)

fit := $(OUT)/fit
fit_settings := $(call settings,fit,$(FIT_PASSES) $(FIT_OPTIONS) $(FIT_ROWS))

$(fit)/measurements.txt: fit/measurements.awk $(addsuffix /paper.tsv,tweezers recovery dextran treading fit) $(fit_settings)
	awk -f table.awk -f $< $(filter %.tsv,$^) | grep -E '$(FIT_ROWS)' >$@

$(fit)/table.tsv: $(fit)/measurements.txt $(wildcard fit/*.py)
	echo '$(inputs)' >$@.inputs
	python3 -B fit/fit.py $< --passes $(FIT_PASSES) $(FIT_OPTIONS) --jobs $(RANKS) --table $@ >$(@D)/options.txt
