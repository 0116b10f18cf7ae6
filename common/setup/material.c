#include "setup/material.h"

#include "base/fail.h"
#include "base/numbers.h"
#include "kinds/shape.h"
#include "scene/record.h"

const Option MATERIAL_OPTIONS[] = {
    {"--radius", OPTION_QUANTITY, "R", "the radius of the stress-free shape", DIM_LENGTH,
     SIGN_POSITIVE, .usual = "rbc 3.91, platelet 1.55, sphere 3"},
    {"--data", OPTION_INTEGER, "N", "the number of data sites", .least = FEWEST_SITES,
     .most = MOST_DATA_SITES,
     .usual = "at a spacing of 0.2, rbc 2500 and platelet 900; else as area / H^2, but at least "
              "400 and 144"},
    {"--sample", OPTION_INTEGER, "N", "the number of sample sites", .least = FEWEST_SITES,
     .most = MOST_SAMPLE_SITES, .usual = "4 for each data site; 1 on a platelet"},
    {"--preset", OPTION_CHOICE, PRESET_CHOICES,
     "the defaults of the moduli: the paper's, or for a red cell those fitted to optical tweezers",
     .fallback = "paper"},
    {"--law", OPTION_CHOICE, CHOICES_OF(LAW_LIST), "the law of the membrane's tension",
     .usual = "skalak; neo-hookean for a platelet"},
    {"--shear-modulus", OPTION_QUANTITY, "Q", "E", DIM_TENSION, SIGN_NOT_NEGATIVE,
     .usual = "2.5e-3dyn/cm; 0.1dyn/cm for a platelet"},
    {"--bulk-modulus", OPTION_QUANTITY, "Q", "G, which rubber does not use", DIM_TENSION,
     SIGN_NOT_NEGATIVE, .usual = "0.25dyn/cm; 1dyn/cm for a platelet"},
    {"--bending-modulus", OPTION_QUANTITY, "Q", "kappa", DIM_ENERGY, SIGN_NOT_NEGATIVE,
     .usual = "4e-12erg; 4e-11erg for a platelet"},
    {"--membrane-viscosity", OPTION_QUANTITY, "Q", "nu", DIM_SURFACE_VISCOSITY, SIGN_NOT_NEGATIVE,
     .usual = "2.5e-7dyn.s/cm; 0 for a platelet"},
    {"--viscosity-ratio", OPTION_QUANTITY, "N",
     "the viscosity inside over that outside, from 1 to 10", DIM_NUMBER, SIGN_POSITIVE,
     .fallback = "1"},
    {"--body-force", OPTION_VECTOR, "X,Y,Z", "a force on the whole membrane", DIM_STRESS,
     .fallback = "0,0,0"},
    {0},
};

/* A coarser grid gets the sites of this one: fewer cannot hold a red cell's shape for long. */
static const double COARSEST_SPACING = 0.5;

static OperatorKey choose_sites(const Args *args, const Cell *cell, double spacing) {
    const KindDefaults *paper = kind_of(cell)->defaults;
    const Cell model = {(int)paper->sites_for,
                        .radius = kind_at((int)paper->sites_for)->defaults->radius};
    const double scale = shape_area(cell) / shape_area(&model) * square(PAPER_SPACING / spacing);
    const double fewest = round(paper->sites.data * square(PAPER_SPACING / COARSEST_SPACING));
    const int ratio = paper->sites.sample / paper->sites.data;
    double data = fmax(fewest, round(paper->sites.data * scale));
    double sample = fmax(ratio * fewest, round(paper->sites.sample * scale));
    if (args_given(args, "--data")) {
        data = (double)args_integer(args, "--data");
        sample = ratio * data;
    }
    if (args_given(args, "--sample")) {
        sample = (double)args_integer(args, "--sample");
        data = args_given(args, "--data") ? data : fmin(data, sample);
    }
    REQUIRE(data <= MOST_DATA_SITES && sample <= MOST_SAMPLE_SITES,
            "this cell needs %.6g data and %.6g sample sites, above the limits of %d and %d", data,
            sample, MOST_DATA_SITES, MOST_SAMPLE_SITES);
    return (OperatorKey){(int)data, (int)sample, paper->sites.degree};
}

Cell material_cell(const Args *args, CellKind kind, double spacing) {
    const KindDefaults *defaults = kind_at((int)kind)->defaults;
    const Material *material = defaults->material[args_choice(args, "--preset")];
    REQUIRE(material, "--preset %s is not for %s", args_text(args, "--preset"),
            kind_at((int)kind)->plural);
    Cell cell = {(int)kind, material->law,
                 .radius = args_quantity_or(args, "--radius", defaults->radius)};
    cell.volume_ratio = shape_placed_volume(&cell) / shape_volume(&cell);
    cell.sites = choose_sites(args, &cell, spacing);
    operator_check_key(cell.sites);
    if (args_given(args, "--law"))
        cell.law = args_choice(args, "--law");
    cell.shear_modulus = args_quantity_or(args, "--shear-modulus", material->shear_modulus);
    cell.bulk_modulus = args_quantity_or(args, "--bulk-modulus", material->bulk_modulus);
    cell.bending_modulus = args_quantity_or(args, "--bending-modulus", material->bending_modulus);
    cell.membrane_viscosity =
        args_quantity_or(args, "--membrane-viscosity", material->membrane_viscosity);
    cell.viscosity_ratio = args_quantity(args, "--viscosity-ratio");
    cell.body_force = args_vector(args, "--body-force");
    cell_check(&cell, "the cell");
    return cell;
}
