# What platelets do in the three cases of `blood`, from its settled red cells. Each box holds many,
# and has its own seed. `blood` has two in a box, as the paper has, and is set beside them.
PLATELETS_IN_HALF = $(call sized,2,5)
PLATELETS_BOXES = $(call sized,0 1,0 1 2 3 4 5)
PLATELETS_RUN = --for $(call sized,1ms,43ms) --every $(call sized,0.1ms,0.2ms)

platelets := $(OUT)/platelets
platelets_settings := $(call settings,platelets,$(PLATELETS_IN_HALF) $(PLATELETS_BOXES) $(PLATELETS_RUN))
platelets_runs := $(foreach box,$(PLATELETS_BOXES),$(foreach case,bumpy flat bare,$(platelets)/$(case)-$(box)))

# The boxes take the starts in turn. The paper's distance between platelets leaves room for eight or
# so, and holds only within each half.
$(platelets)/%.start.nc: $(platelets_settings) $(blood)/$$(call part,1,$$*)-0.settled.nc
	blood-init platelets $(blood)/$(call part,1,$*)-$$(($(call part,2,$*) % $(words $(BLOOD_STARTS)))).settled.nc \
	    --count $(PLATELETS_IN_HALF) --seed $$((100 + $(call part,2,$*))) | \
	    blood-init platelets --count $(PLATELETS_IN_HALF) --seed $$((200 + $(call part,2,$*))) -o $@

$(platelets)/bare-%.start.nc: $(platelets)/bumpy-%.start.nc
	cell-gen remove $< --kind rbc -o $@

$(platelets_runs:=.nc): %.nc: %.start.nc
	$(call step,$(PLATELETS_RUN) $(PAPER_COUPLING))

platelets_reports = $(foreach run,$1,$(run).platelets.tsv $(run).events.tsv)

$(platelets)/table.tsv: platelets/table.awk $(call platelets_reports,$(platelets_runs) $(blood_runs))
	$(call tabulate,into=$(@D) $(call platelets_reports,$(platelets_runs)) few=1 $(call platelets_reports,$(blood_runs)))

# Five moments of the episode that the table chose, from the side and from the front.
$(platelets)/strip: $(platelets)/table.tsv
	tail -n +2 $(@D)/episode.tsv | while read -r picture run cell time; do \
	    for view in side front; do \
	        ib-render $(@D)/$$run.nc --time $${time}ms --follow $$cell --view $$view --cutaway --zoom 2.6 \
	            --width 256 --height 220 -o $(@D)/$$view-$$picture.png; \
	    done; \
	done
	@touch $@

$(platelets)/figure.png: $(platelets)/strip
