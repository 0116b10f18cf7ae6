/* Quantities. */
#include "base/units.h"
#include "check.h"

typedef struct {
    const char *text;
    Dimension dimension;
    double value;
} Quantity;

static void quantities(void) {
    static const Quantity typed[] = {
        {"2 \u00b5s", DIM_TIME, 2},
        {"2\u03bcs", DIM_TIME, 2},
        {"2us", DIM_TIME, 2},
        {"2e-6 s", DIM_TIME, 2},
        {"50ns", DIM_TIME, 0.05},
        {"10min", DIM_TIME, 6e8},
        {" 2\u00a0ms ", DIM_TIME, 2000},
        {"0", DIM_TIME, 0},
        {"0.2", DIM_LENGTH, 0.2},
        {".2um", DIM_LENGTH, 0.2},
        {"200 nm", DIM_LENGTH, 0.2},
        {"2E-5cm", DIM_LENGTH, 0.2},
        {"12mm/s", DIM_SPEED, 0.012},
        {"1.2 cm / s", DIM_SPEED, 0.012},
        {"-8 mm s-1", DIM_SPEED, -0.008},
        {"\u22128mm/s", DIM_SPEED, -0.008},
        {"1000/s", DIM_RATE, 1e-3},
        {"1000 1/s", DIM_RATE, 1e-3},
        {"1000 s^-1", DIM_RATE, 1e-3},
        {"1kHz", DIM_RATE, 1e-3},
        {"1.2 cP", DIM_VISCOSITY, 1.2},
        {"1.2 mPa s", DIM_VISCOSITY, 1.2},
        {"1.2mPa·s", DIM_VISCOSITY, 1.2},
        {"0.0012Pa*s", DIM_VISCOSITY, 1.2},
        {"2.5e-3dyn/cm", DIM_TENSION, 2.5e-3},
        {"2.5uN/m", DIM_TENSION, 2.5e-3},
        {"2.5pN/um", DIM_TENSION, 2.5e-3},
        {"2e-12erg", DIM_ENERGY, 2e-4},
        {"2e-19 J", DIM_ENERGY, 2e-4},
        {"2.5e-7 dyn s/cm", DIM_SURFACE_VISCOSITY, 0.25},
        {"68pN", DIM_FORCE, 0.068},
        {"30Pa", DIM_STRESS, 0.03},
        {"300 dyn/cm²", DIM_STRESS, 0.03},
        {"1g/cm3", DIM_DENSITY, 1},
        {"1000 kg/m^3", DIM_DENSITY, 1},
        {"1 g/mL", DIM_DENSITY, 1},
        {"1e5Pa/m", DIM_PRESSURE_GRADIENT, 1e-4},
        {"180deg", DIM_ANGLE, M_PI},
        {"90°", DIM_ANGLE, M_PI / 2},
        {"45%", DIM_NUMBER, 0.45},
    };
    for (int i = 0; i < LENGTH(typed); i++)
        check_range(typed[i].text, __LINE__, units_parse(typed[i].text, typed[i].dimension, "it"),
                    typed[i].value, typed[i].value);
    static const char *const sizes[] = {
        "16,12,16",        "16, 12, 16",          "16x12x16",
        "16 × 12 × 16 um", "0.016,0.012,0.016mm", "16um,0.012mm,16"};
    for (int i = 0; i < LENGTH(sizes); i++)
        CHECK(vec_distance(units_parse_vector(sizes[i], DIM_LENGTH, "it"), vec(16, 12, 16)) == 0);
}

static void parse_quantity(void *quantity) {
    units_parse(((Quantity *)quantity)->text, ((Quantity *)quantity)->dimension, "it");
}

static void refusals(void) {
    static Quantity bad[] = {{"0,2", DIM_LENGTH},
                             {"1.2.3um", DIM_LENGTH},
                             {"nan", DIM_LENGTH},
                             {"inf", DIM_LENGTH},
                             {"0x10", DIM_LENGTH},
                             {"", DIM_LENGTH},
                             {"1e999", DIM_LENGTH},
                             {"2", DIM_TIME},
                             {"2um", DIM_TIME},
                             {"2 ms 3", DIM_TIME},
                             {"2MS", DIM_TIME},
                             {"45", DIM_ANGLE},
                             {"1 dyn/cm s", DIM_SURFACE_VISCOSITY},
                             {"1e", DIM_LENGTH},
                             {"--1", DIM_LENGTH},
                             {"1 000", DIM_LENGTH},
                             {"1/2", DIM_NUMBER},
                             {"1e-999", DIM_TIME}};
    for (int i = 0; i < LENGTH(bad); i++) {
        const char *message = fail_attempt(parse_quantity, &bad[i]);
        check_range(bad[i].text, __LINE__, message && strstr(message, bad[i].text), 1, 1);
    }
}

int main(int argc, char **argv) {
    static const Case cases[] = {{"quantities", quantities}, {"refusals", refusals}};
    return check_main(cases, LENGTH(cases), argc, argv);
}
