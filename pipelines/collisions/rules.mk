# Two red cells on the line x = z are pushed together, from 0.8 µm apart, with no contact force.
# The paper's force has no usable unit, so 10 Pa is our choice.
COLLISIONS_BOX = --size 16,16,16 --spacing $(call sized,0.8,0.2)
COLLISIONS_PUSH = 7.07
COLLISIONS_RUN = --scheme rk2 --kernel cosine --no-contact --every 50us

# For each case: the x and z of the two centres, and how long it runs.
COLLISIONS_faces = 6.81 9.19 $(call sized,0.2ms,1.5ms)
COLLISIONS_edges = 4.952 11.048 $(call sized,0.2ms,1.1ms)
COLLISIONS_edge_face = 5.882 10.118 $(call sized,0.2ms,1.5ms)
COLLISIONS_crossed = 4.952 11.048 $(call sized,0.2ms,1.1ms)

facing := --rotate x:90deg --rotate y:45deg
first_turn_faces := $(facing)
second_turn_faces := $(facing)
second_turn_edge_face := $(facing)
second_turn_crossed := --rotate 1,0,1:90deg

collisions := $(OUT)/collisions
collisions_cases := faces edges edge_face crossed
collisions_settings := $(call settings,collisions,$(foreach name,BOX PUSH RUN $(collisions_cases),$(COLLISIONS_$(name)) \
    $(first_turn_$(name)) $(second_turn_$(name))) $(PAPER_COUPLING))
collisions_runs := $(collisions_cases:%=$(collisions)/%)

# $(call pushed,CENTRE,FORCE)
pushed = cell-gen rbc --at $1,8,$1 --body-force $2,0,$2Pa

$(collisions)/%.start.nc: $(collisions_settings)
	cell-gen domain $(COLLISIONS_BOX) | \
	    $(call pushed,$(word 1,$(COLLISIONS_$*)),$(COLLISIONS_PUSH)) $(first_turn_$*) | \
	    $(call pushed,$(word 2,$(COLLISIONS_$*)),-$(COLLISIONS_PUSH)) $(second_turn_$*) -o $@

$(collisions_runs:=.nc): $(collisions)/%.nc: $(collisions)/%.start.nc
	$(call step,$(COLLISIONS_RUN) $(PAPER_COUPLING) --for $(word 3,$(COLLISIONS_$*)))

$(collisions_runs:=.png): %.png: %.nc
	ib-render $< --view top --whole --width 300 --height 300 --zoom 1.2 -o $@

$(collisions)/figure.png: $(collisions_runs:=.png)

$(collisions)/table.tsv: collisions/table.awk $(collisions_runs:=.gaps.tsv) $(collisions_runs:=.cells.tsv)
	$(call tabulate,$(filter %.tsv,$^))
