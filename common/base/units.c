#include "base/units.h"

#include <ctype.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"

enum { LENGTH_POWER, TIME_POWER, MASS_POWER, ANGLE_POWER, AMOUNT_POWER, BASES };
enum { LONGEST_QUANTITY = 200, LARGEST_EXPONENT = 9999 };

/* A unit is factor x 10^decade internal units. The decade is kept separate so that 1.2cm/s and
 * 12mm/s round to the same bits. */
typedef struct {
    int power[BASES];
    int decade;
    double factor;
} Unit;

static const struct {
    const char *name;
    const char *example;
    int power[BASES];
} DIMENSIONS[] = {
    [DIM_NUMBER] = {"a plain number", "1.5", {0}},
    [DIM_LENGTH] = {"a length", "0.2um", {1}},
    [DIM_TIME] = {"a time", "2ms", {0, 1}},
    [DIM_SPEED] = {"a speed", "12mm/s", {1, -1}},
    [DIM_RATE] = {"a rate", "1000/s", {0, -1}},
    [DIM_ANGLE] = {"an angle", "45deg", {0, 0, 0, 1}},
    [DIM_FORCE] = {"a force", "68pN", {1, -2, 1}},
    [DIM_STRESS] = {"a force per area", "30Pa", {-1, -2, 1}},
    [DIM_TENSION] = {"a force per length", "2.5e-3dyn/cm", {0, -2, 1}},
    [DIM_ENERGY] = {"an energy", "2e-12erg", {2, -2, 1}},
    [DIM_VISCOSITY] = {"a viscosity", "1.2cP", {-1, -1, 1}},
    [DIM_SURFACE_VISCOSITY] = {"a force times time per length", "2.5e-7dyn.s/cm", {0, -1, 1}},
    [DIM_DENSITY] = {"a density", "1g/cm3", {-3, 0, 1}},
    [DIM_PRESSURE_GRADIENT] = {"a pressure per length", "100kPa/m", {-2, -2, 1}},
    [DIM_FLOW_RATE] = {"a volume per time", "1.2nL/min", {3, -1}},
    [DIM_CONCENTRATION] = {"a number per volume", "250000/uL", {-3}},
    [DIM_SURFACE_DENSITY] = {"a number per area", "25/um2", {-2}},
    [DIM_SURFACE_ENERGY] = {"an energy per area", "2uJ/m2", {0, -2, 1}},
    [DIM_ACCELERATION] = {"an acceleration", "9.81m/s2", {1, -2}},
    [DIM_DIFFUSIVITY] = {"an area per time", "250um2/s", {2, -1}},
    [DIM_AMOUNT] = {"an amount", "2e-17mol", {0, 0, 0, 0, 1}},
    [DIM_MOLARITY] = {"a concentration", "2uM", {-3, 0, 0, 0, 1}},
    [DIM_AMOUNT_RATE] = {"an amount per time", "1e-17mol/s", {0, -1, 0, 0, 1}},
    [DIM_AMOUNT_FLUX] = {"an amount per area and time", "1e-8mol/m2/s", {-2, -1, 0, 0, 1}},
    [DIM_MOLARITY_RATE] = {"a concentration per time", "90uM/s", {-3, -1, 0, 0, 1}},
};

static const struct {
    const char *symbol;
    bool takes_prefix;
    Unit unit;
} SYMBOLS[] = {
    {"m", true, {{1}, 6, 1}},
    {"micron", false, {{1}, 0, 1}},
    {"s", true, {{0, 1}, 6, 1}},
    {"sec", true, {{0, 1}, 6, 1}},
    {"min", false, {{0, 1}, 6, 60}},
    {"h", false, {{0, 1}, 6, 3600}},
    {"d", false, {{0, 1}, 6, 86400}},
    {"Hz", true, {{0, -1}, -6, 1}},
    {"g", true, {{0, 0, 1}, 12, 1}},
    {"L", true, {{3}, 15, 1}},
    {"l", true, {{3}, 15, 1}},
    {"N", true, {{1, -2, 1}, 9, 1}},
    {"dyn", false, {{1, -2, 1}, 4, 1}},
    {"dyne", false, {{1, -2, 1}, 4, 1}},
    {"Pa", true, {{-1, -2, 1}, -3, 1}},
    {"bar", true, {{-1, -2, 1}, 2, 1}},
    {"mmHg", false, {{-1, -2, 1}, -3, 133.322387415}},
    {"J", true, {{2, -2, 1}, 15, 1}},
    {"erg", false, {{2, -2, 1}, 8, 1}},
    {"P", true, {{-1, -1, 1}, 2, 1}},
    {"Pas", true, {{-1, -1, 1}, 3, 1}},
    {"mol", true, {{0, 0, 0, 0, 1}, 18, 1}},
    {"M", true, {{-3, 0, 0, 0, 1}, 3, 1}},
    {"rad", true, {{0, 0, 0, 1}, 0, 1}},
    {"deg", false, {{0, 0, 0, 1}, 0, M_PI / 180}},
    {"°", false, {{0, 0, 0, 1}, 0, M_PI / 180}},
    {"%", false, {{0}, -2, 1}},
};

typedef struct {
    const char *text;
    int value;
} Spelling;

/* The micro sign and the Greek letter mu look alike, and are both here. */
static const Spelling PREFIXES[] = {{"", 0},   {"a", -18}, {"f", -15},     {"p", -12},
                                    {"n", -9}, {"u", -6},  {"\u00b5", -6}, {"\u03bc", -6},
                                    {"m", -3}, {"c", -2},  {"k", 3},       {"M", 6}};
static const Spelling POWERS[] = {{"^-1", -1}, {"-1", -1},  {"⁻¹", -1}, {"^-2", -2}, {"-2", -2},
                                  {"⁻²", -2},  {"^-3", -3}, {"-3", -3}, {"⁻³", -3},  {"^2", 2},
                                  {"2", 2},    {"²", 2},    {"^3", 3},  {"3", 3},    {"³", 3}};

/* Advances *text past the first of `words` that it starts with. Returns whether there was one. */
static bool skip_any(const char **text, const char *const *words) {
    for (; *words; words++)
        if (text_starts(*text, *words)) {
            *text += strlen(*words);
            return true;
        }
    return false;
}

static const char *skip_blanks(const char *text) {
    static const char *const blanks[] = {" ", "\t", "\r", "\u00a0", "\u2009", "\u202f", NULL};
    while (skip_any(&text, blanks))
        ;
    return text;
}

/* A decimal number as typed, with its digits and its exponent kept separate. */
typedef struct {
    char digits[LONGEST_QUANTITY + 2];
    int exponent;
} Decimal;

static const char *scan_decimal(const char *text, Decimal *number) {
    static const char *const minus[] = {"-", "\u2212", NULL};
    const bool negative = skip_any(&text, minus);
    if (!negative && *text == '+')
        text++;
    const size_t whole = strspn(text, "0123456789");
    const size_t point = text[whole] == '.';
    const size_t length = whole + point + (point ? strspn(text + whole + 1, "0123456789") : 0);
    if (length == point || length > LONGEST_QUANTITY)
        return NULL;
    snprintf(number->digits, sizeof number->digits, "%c%.*s", negative ? '-' : '+', (int)length,
             text);
    text += length;
    number->exponent = 0;
    if ((*text == 'e' || *text == 'E') &&
        isdigit((unsigned char)text[1 + (text[1] == '-' || text[1] == '+')])) {
        char *end = NULL;
        number->exponent = (int)fmax(-LARGEST_EXPONENT,
                                     fmin(LARGEST_EXPONENT, (double)strtol(text + 1, &end, 10)));
        text = end;
    }
    return text;
}

static double decimal_value(const Decimal *number, int decade) {
    char text[sizeof number->digits + 16];
    snprintf(text, sizeof text, "%se%d", number->digits, number->exponent + decade);
    return strtod(text, NULL);
}

const char *units_scan_number(const char *text, double *value) {
    Decimal number;
    const char *end = scan_decimal(text, &number);
    if (end)
        *value = decimal_value(&number, 0);
    return end;
}

/* Reads the longest symbol, with any prefix, that starts the text. Returns its end, or null. */
static const char *scan_symbol(const char *text, Unit *unit) {
    size_t longest = 0;
    for (int p = 0; p < LENGTH(PREFIXES); p++)
        for (int s = 0; s < LENGTH(SYMBOLS); s++) {
            const size_t skip = strlen(PREFIXES[p].text), length = skip + strlen(SYMBOLS[s].symbol);
            if ((skip == 0 || SYMBOLS[s].takes_prefix) && length > longest &&
                text_starts(text, PREFIXES[p].text) &&
                text_starts(text + skip, SYMBOLS[s].symbol)) {
                longest = length;
                *unit = SYMBOLS[s].unit;
                unit->decade += PREFIXES[p].value;
            }
        }
    return longest > 0 && !isalpha((unsigned char)text[longest]) ? text + longest : NULL;
}

static int scan_power(const char **text) {
    for (int i = 0; i < LENGTH(POWERS); i++)
        if (skip_any(text, (const char *const[]){POWERS[i].text, NULL}))
            return POWERS[i].value;
    return 1;
}

/* Parses a product of symbols, then any divisors. "a/b c" is ambiguous, and so is rejected. */
static bool scan_unit(const char *text, Unit *product) {
    static const char *const times[] = {"*", ".", "·", "⋅", NULL};
    *product = (Unit){.factor = 1};
    if (text_starts(text, "1/"))
        text++;
    bool dividing = false;
    for (bool first = true; *text; first = false) {
        if (*text == '/') {
            dividing = true;
            text++;
        } else if (dividing) {
            return false;
        } else if (!first) {
            skip_any(&text, times);
        }
        Unit unit = {0};
        text = scan_symbol(skip_blanks(text), &unit);
        if (!text)
            return false;
        const int power = scan_power(&text) * (dividing ? -1 : 1);
        for (int b = 0; b < BASES; b++)
            product->power[b] += power * unit.power[b];
        product->decade += power * unit.decade;
        product->factor *= pow(unit.factor, power);
        text = skip_blanks(text);
    }
    return true;
}

typedef struct {
    const char *whole; /* the text to quote in a message */
    const char *what;
    Dimension dimension;
} Request;

static _Noreturn void reject(const Request *request, const char *cause) {
    fail(EXIT_INPUT, "%s '%s' %s; give %s, such as %s", request->what, request->whole, cause,
         units_name(request->dimension), units_example(request->dimension));
}

/* Reads the number, and returns the text of the unit. */
static const char *split(const Request *request, const char *text, Decimal *number) {
    const char *end = scan_decimal(skip_blanks(text), number);
    if (!end)
        reject(request, "does not start with a number");
    if (*end == ',')
        reject(request, "has a comma, which is ambiguous: the decimal mark is a point");
    if (*end == '.')
        reject(request, "has a second decimal point");
    return skip_blanks(end);
}

static double convert(const Request *request, const Decimal *number, const char *unit_text) {
    const Dimension dimension = request->dimension;
    Unit unit;
    if (!scan_unit(unit_text, &unit))
        reject(request, "has an unknown unit");
    const double value = decimal_value(number, unit.decade) * unit.factor;
    if (!isfinite(value))
        reject(request, "is too large");
    if (value == 0 && strpbrk(number->digits, "123456789"))
        reject(request, "is too small");
    if (!*unit_text && dimension != DIM_LENGTH && dimension != DIM_NUMBER && value != 0)
        reject(request, "needs a unit");
    if (*unit_text && memcmp(unit.power, DIMENSIONS[dimension].power, sizeof unit.power) != 0)
        reject(request, "has the wrong kind of unit");
    return value + 0.0;
}

static Request request_for(const char *text, Dimension dimension, const char *what) {
    REQUIRE(strlen(text) <= LONGEST_QUANTITY, "%s is longer than %d characters", what,
            LONGEST_QUANTITY);
    return (Request){text, what, dimension};
}

double units_parse(const char *text, Dimension dimension, const char *what) {
    const Request request = request_for(text, dimension, what);
    Decimal number;
    const char *unit = split(&request, text, &number);
    return convert(&request, &number, unit);
}

bool units_are_of(const char *text, Dimension dimension) {
    Decimal number;
    Unit unit;
    const char *end = scan_decimal(skip_blanks(text), &number);
    return end && scan_unit(skip_blanks(end), &unit) &&
           memcmp(unit.power, DIMENSIONS[dimension].power, sizeof unit.power) == 0;
}

Vec units_parse_vector(const char *text, Dimension dimension, const char *what) {
    static const char *const commas[] = {",", NULL};
    static const char *const crosses[] = {"x", "X", "×", NULL};
    const char *const *separators = strchr(text, ',') ? commas : crosses;
    const Request request = request_for(text, dimension, what);
    char parts[3][LONGEST_QUANTITY + 1] = {{0}};
    int part = 0;
    for (size_t length = 0; *text && part < 3;) {
        if (skip_any(&text, separators)) {
            part++;
            length = 0;
        } else {
            parts[part][length++] = *text++;
        }
    }
    REQUIRE(part == 2,
            "%s '%s' is not three values; give X,Y,Z, where a unit at the end applies to all three",
            what, request.whole);
    Decimal number;
    const char *last_unit = split(&request, parts[2], &number);
    Vec value;
    for (int a = 0; a < 3; a++) {
        const char *unit = split(&request, parts[a], &number);
        value.at[a] = convert(&request, &number, *unit ? unit : last_unit);
    }
    return value;
}

const char *units_name(Dimension dimension) {
    return DIMENSIONS[dimension].name;
}

const char *units_example(Dimension dimension) {
    return DIMENSIONS[dimension].example;
}

ShortText units_show_time(double time) {
    static const struct {
        double size;
        const char *symbol;
    } scales[] = {{3.6e9, "h"}, {6e7, "min"}, {1e6, "s"}, {1e3, "ms"}, {1, "us"}, {1e-3, "ns"}};
    int s = 0;
    while (s < LENGTH(scales) - 1 && (time == 0 ? scales[s].size > 1 : time < scales[s].size))
        s++;
    ShortText shown;
    snprintf(shown.text, sizeof shown.text, "%.*g %s", s < 3 ? 3 : 6, time / scales[s].size,
             scales[s].symbol);
    return shown;
}
