BEGIN { print "shear_rate_1_s", "seed", "hematocrit", "relative_viscosity", "cell_free_layer_um" }

{ print group, variant(run), get("hematocrit"), get("relative_viscosity"), get("cell_free_layer_um") }
