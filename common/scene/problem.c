#include "scene/problem.h"

#include <ctype.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"

#define NAME(ID, name, ...) name,
const char *const LAW_NAMES[LAWS] = {LAW_LIST(NAME)};
const char *const KIND_NAMES[KINDS] = {KIND_LIST(NAME)};
const char *const WALL_NAMES[WALL_SHAPES] = {WALL_LIST(NAME)};

/* Labels appear in tables, so each must be one field of one line, and not a spreadsheet formula. */
void cell_check_label(const char *label, const char *where) {
    REQUIRE(strlen(label) < LABEL_SIZE, "%s '%.20s...' is longer than %d bytes", where, label,
            LABEL_SIZE - 1);
    REQUIRE(text_fits_xml(label) && !strpbrk(label, "\t\n\r\x7f"),
            "%s '%s' must be printable UTF-8, on one line and with no tab", where, label);
    const unsigned char first = (unsigned char)*label;
    REQUIRE(!first || first >= 0x80 || isalnum(first),
            "%s '%s' must start with a letter or a digit", where, label);
}

void cell_follow_medium(Cell *cell, double viscosity) {
    if (cell->interior_viscosity == 0)
        return;
    const double ratio = cell->interior_viscosity / viscosity;
    cell->viscosity_ratio = clamp(ratio, LEAST_VISCOSITY_RATIO, MOST_VISCOSITY_RATIO);
    REQUIRE(fabs(ratio / cell->viscosity_ratio - 1) < 1e-9,
            "an interior of %g cP in a fluid of %g cP is a viscosity ratio of %.3g, outside the "
            "limits of %g to %g",
            cell->interior_viscosity, viscosity, ratio, LEAST_VISCOSITY_RATIO,
            MOST_VISCOSITY_RATIO);
}

void wall_require_none(const Wall *wall) {
    REQUIRE(wall->shape != WALL_OBSTACLES,
            "the scene already has obstacles; add the vessel or the endothelium before them");
    REQUIRE(wall->shape == WALL_NONE, "the scene already has %s %s wall",
            wall->shape == WALL_OPEN ? "an" : "a", WALL_NAMES[wall->shape]);
}

/* Obstacle points come last. */
bool wall_has_obstacles(const Wall *wall) {
    return wall->count > 0 && wall->role[wall->count - 1] == ROLE_OBSTACLE;
}

bool problem_injures(const Problem *problem, const Injury *injury, Vec point) {
    if (wall_is_endothelium(&problem->wall) && injury_side(&problem->domain, point) == 1)
        return false;
    return injury->radius == 0 ||
           vec_norm(domain_shortest(&problem->domain, vec_sub(point, injury->centre))) <
               injury->radius;
}

int problem_injury_at(const Problem *problem, Vec point) {
    int k = problem->injury_count - 1;
    while (k > NO_INJURY && !problem_injures(problem, &problem->injuries[k], point))
        k--;
    return k;
}

int problem_platelet_injury(const Problem *problem) {
    int k = problem->injury_count - 1;
    while (k > NO_INJURY && !injury_binds(&problem->injuries[k], KIND_PLATELET))
        k--;
    return k;
}

int problem_find_solute(const Problem *problem, const char *name) {
    int s = problem->solute_count - 1;
    while (s > NO_SOLUTE && !text_equal(problem->solutes[s].name, name))
        s--;
    return s;
}

int problem_require_solute(const Problem *problem, const char *name) {
    const int found = problem_find_solute(problem, name);
    char *names = NULL;
    for (int s = 0; found == NO_SOLUTE && s < problem->solute_count; s++)
        text_append(&names, "%s%s", s ? ", " : "it has ", problem->solutes[s].name);
    REQUIRE(found != NO_SOLUTE, "the scene has no solute '%s'; %s", name,
            names ? names : "cell-gen solute adds one");
    return found;
}

int problem_cells_with(const Problem *problem, Motion motion) {
    int count = 0;
    for (int c = 0; c < problem->cell_count; c++)
        count += problem->cells[c].motion == (int)motion;
    return count;
}

void problem_link_openings(Problem *problem) {
    const Vec *corners = problem->rim;
    for (Opening *o = problem->openings; o < problem->openings + problem->opening_count; o++) {
        o->corners = corners;
        corners += o->corner_count;
        opening_measure(o);
    }
    problem->domain.is_open = problem->opening_count > 0;
}

void problem_add_opening(Problem *problem, Opening opening, const Vec *corners) {
    REQUIRE(problem->opening_count < MOST_OPENINGS,
            "the vessel has more than the limit of %d openings", MOST_OPENINGS);
    int64_t capacity = problem->opening_count, rim_capacity = problem->rim_count;
    RESERVE(problem->openings, capacity, capacity + 1);
    RESERVE(problem->rim, rim_capacity, rim_capacity + opening.corner_count);
    problem->openings[problem->opening_count++] = opening;
    COPY(problem->rim + problem->rim_count, corners, opening.corner_count);
    problem->rim_count += opening.corner_count;
    problem_link_openings(problem);
}

int problem_count_waveforms(Problem *problem) {
    int count = 0;
    for (int k = NO_OPENING; k < problem->opening_count; k++)
        count += problem_pulse(problem, k)->count;
    return count;
}

void problem_link_waveforms(Problem *problem) {
    for (int k = NO_OPENING, first = 0; k < problem->opening_count; k++) {
        Pulse *pulse = problem_pulse(problem, k);
        pulse->phase = problem->waveforms.phase + first;
        pulse->factor = problem->waveforms.factor + first;
        first += pulse->count;
    }
}

void problem_gather_waveforms(Problem *problem) {
    const int count = problem_count_waveforms(problem);
    const Waveforms all = {count, NEW(double, count), NEW(double, count)};
    for (int k = NO_OPENING, next = 0; k < problem->opening_count; k++) {
        const Pulse *pulse = problem_pulse(problem, k);
        for (int i = 0; i < pulse->count; i++, next++) {
            all.phase[next] = pulse->phase[i];
            all.factor[next] = pulse->factor[i];
        }
    }
    FREE_ALL(problem->waveforms.phase, problem->waveforms.factor);
    problem->waveforms = all;
    problem_link_waveforms(problem);
}

bool problem_has_free_flows(const Problem *problem) {
    int count = 0;
    for (int k = 0; k < problem->opening_count; k++)
        count += !problem->openings[k].holds_flow;
    return count > 1;
}

void problem_drop_vacant(Problem *problem) {
    const int slots = problem->cell_count;
    problem->cell_count = problem->site_count = 0;
    for (int c = 0; c < slots; c++) {
        Cell cell = problem->cells[c];
        if (cell.identity == VACANT)
            continue;
        cell.first_site = problem->site_count;
        problem->site_count += cell.sites.data;
        problem->cells[problem->cell_count++] = cell;
    }
}

int problem_find_cell(const Problem *problem, int identity) {
    if (identity >= 0 && identity < problem->cell_count &&
        problem->cells[identity].identity == identity)
        return identity;
    for (int c = 0; c < problem->cell_count; c++)
        if (problem->cells[c].identity == identity)
            return c;
    return -1;
}

/* By the divergence theorem, from the field (0, y, 0). */
double problem_blood_volume(const Problem *problem) {
    const Wall *wall = &problem->wall;
    const Vec size = domain_size(&problem->domain);
    double volume = wall_is_vessel(wall) ? 0 : (size.x * size.z - wall->covered_top_area) * size.y;
    for (int i = 0; i < wall->count; i++)
        volume -= wall->anchor[i].y * wall->normal[i].y * wall->area[i];
    return volume;
}

double problem_length(const Problem *problem) {
    const Vec size = domain_size(&problem->domain);
    const Opening *ends = problem->openings;
    for (int k = 0; k < problem->opening_count; k++)
        if (k > 1 || ends[k].normal.x * (k ? -1 : 1) < 0.999 ||
            hypot(ends[k].centre.y - size.y / 2, ends[k].centre.z - size.z / 2) >
                problem->domain.spacing / 2)
            return NAN;
    return problem->opening_count > 0 ? ends[1].centre.x - ends[0].centre.x : size.x;
}

double problem_vessel_radius(const Problem *problem) {
    return sqrt(fmax(0, problem_blood_volume(problem)) / (M_PI * problem_length(problem)));
}

/* The area's change along x is the sum of n_x dA over the wall, and its mean is volume / length. */
double *problem_section_areas(const Problem *problem) {
    const Wall *wall = &problem->wall;
    const int sections = problem->domain.n[0];
    double *areas = NEW(double, sections), area = 0, mean = 0;
    for (int i = 0; i < wall->count; i++)
        areas[wrap_int((int)lround(wall->anchor[i].x / problem->domain.spacing), sections)] +=
            wall->normal[i].x * wall->area[i];
    for (int s = 0; s < sections; s++) {
        areas[s] = area += areas[s];
        mean += area / sections;
    }
    const double offset = problem_blood_volume(problem) / domain_size(&problem->domain).x - mean;
    for (int s = 0; s < sections; s++)
        areas[s] += offset;
    return areas;
}
