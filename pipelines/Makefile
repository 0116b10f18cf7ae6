# One target for each experiment; README.md shows them. For example:
#
#     make -j2 blood               a quick, coarse run
#     make -j2 SIZE=paper blood    the paper's size
#
# Results go to $(OUT)/NAME: table.tsv, figure.png, and the scenes behind them.

SIZE ?= quick
OUT ?= out/$(SIZE)
RANKS ?= 1

# The paper's curves include the error of its coupling, so the runs that are set beside them have it
# too. `make PAPER_COUPLING= ...` takes the default, which is nearer to the limit of fine grids.
PAPER_COUPLING ?= --no-subgrid

ifeq ($(filter quick paper,$(SIZE)),)
$(error SIZE is quick or paper, not '$(SIZE)')
endif

SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDARY:
export LC_ALL := C

# In a source tree, the programs that were built there come first.
BIN ?= $(CURDIR)/../build/bin
export PATH := $(BIN):$(PATH)

# $(call sized,QUICK,PAPER)
sized = $(if $(filter quick,$(SIZE)),$1,$2)

# $(call settings,NAME,TEXT) is a file that changes when the text does. Scenes depend on it, so a
# new setting makes them again, and an edit of a table or a figure does not.
differ = $(subst $1,,$2)$(subst $2,,$1)
define keep_settings
$$(shell mkdir -p $(OUT)/$1)
$(OUT)/$1/settings: text := $$(strip $$2)
$(OUT)/$1/settings: $(if $(call differ,$(strip $2),$(strip $(file <$(OUT)/$1/settings))),changed)
	@printf '%s\n' '$$(subst ','\'',$$(text))' >$$@
endef
settings = $(eval $(keep_settings))$(OUT)/$1/settings

# $(call step,OPTIONS) runs the first prerequisite into the target. After an interruption, it goes
# on from its checkpoint, unless the input has changed since. A second argument is a status that is
# accepted too.
define step
@[ $@.checkpoint -nt $< ] || rm -f $@.checkpoint
ibstep -n $(RANKS) $< $1 --checkpoint $@.checkpoint --checkpoint-every 1min -o $@.part$(if $2, || (($$? == $2)))
@mv $@.part $@ && rm -f $@.checkpoint
endef

# $(call part,N,A-B-C) is the N-th of those words.
part = $(word $1,$(subst -, ,$2))

# $(call coupling,NAME) is ibstep's options for `default`, or for a kernel without the sub-grid terms.
coupling = $(if $(filter default,$1),,--kernel $1 --no-subgrid)

# $(call calc,EXPRESSION), in a recipe.
calc = $$(awk 'BEGIN { printf "%.12g", $1 }')

# $(call tabulate,INPUTS) runs the experiment's table.awk, after the shared one, and records what it read.
tabulate = echo '$(inputs)' >$@.inputs && awk -f table.awk -f $(notdir $(@D))/table.awk $1 >$@
inputs = $(sort $(notdir $(filter-out changed,$^)))

EXPERIMENTS := $(patsubst %/rules.mk,%,$(wildcard */rules.mk))
PAPER := relaxation energy shear collisions wobble blood platelets

.PHONY: changed help paper all clean $(EXPERIMENTS)
help:
	@echo 'make [-jN] [SIZE=quick|paper] [RANKS=N] [OUT=DIR] TARGET, where TARGET is one of'
	@echo '    $(EXPERIMENTS)'
	@echo 'or paper (the experiments of the paper), all, or clean.'
paper: $(PAPER)
all: $(EXPERIMENTS)
clean:
	rm -rf $(addprefix $(OUT)/,$(EXPERIMENTS))

$(EXPERIMENTS): %: $(OUT)/%/table.tsv $(OUT)/%/figure.png
	@cat $<
	@echo '$@: see $^'

# The script runs among the experiment's results, and `source` is its own directory.
$(OUT)/%/figure.png: %/figure.gp style.gp $(OUT)/%/table.tsv
	cat style.gp $< | (export SOURCE=$$PWD/$* && cd $(@D) && gnuplot)

# The report in the name, of the scene before it: run.gaps.tsv is `ib-analyze gaps run.nc`.
.SECONDEXPANSION:
$(OUT)/%.tsv: $(OUT)/$$(basename $$*).nc
	ib-analyze $(subst .,,$(suffix $*)) $(REPORT_OPTIONS) $< -o $@

# Some experiments use the runs or the settings of these.
include relaxation/rules.mk blood/rules.mk platelets/rules.mk tweezers/rules.mk
include $(filter-out relaxation/% blood/% platelets/% tweezers/%,$(EXPERIMENTS:%=%/rules.mk))

# A table is made again when its list of runs changes. Otherwise .SECONDARY would leave a new run unmade.
$(EXPERIMENTS:%=$(OUT)/%/table.tsv): $$(if $$(call differ,$$(inputs),$$(strip $$(file <$$@.inputs))),changed)
