#include "scene/problem_file.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/fail.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "base/text.h"
#include "scene/custom_shape_file.h"
#include "scene/driving.h"
#include "scene/record_file.h"

static void read_place(const Dataset *file, Problem *problem, Place place) {
    const Record record = problem_record(problem);
    EACH_ROW(row)
        if (row->place == place)
            record_read_row(file, NULL, record, row, 0);
}

void problem_file_expect(const Dataset *file, const char *dimension, int64_t length) {
    const int found = dataset_length(file, dimension, INT32_MAX);
    REQUIRE(found == length, "'%s': the dimension %s has the length %d, not %" PRId64, file->name,
            dimension, found, length);
}

static void check_coordinate(const Dataset *file, const char *name, int count, double first,
                             double spacing) {
    const Variable variable = table_variable(name);
    double values[MOST_GRID_CELLS];
    problem_file_expect(file, name, count);
    dataset_read(file, &variable, WHOLE, values);
    for (int i = 0; i < count; i++)
        REQUIRE(fabs(values[i] / spacing - first - i) < 1e-3,
                "'%s': the coordinate %s does not step from the origin by the spacing", file->name,
                name);
}

static void read_grid(const Dataset *file, Domain *domain) {
    double cells[3];
    for (int a = 0; a < 3; a++)
        cells[a] = domain->n[a] = dataset_length(file, COORDINATES[a][1], MOST_GRID_CELLS);
    domain_check_grid(cells);
    for (int a = 0; a < 3; a++)
        for (int centred = 1; centred >= 0; centred--)
            check_coordinate(file, COORDINATES[a][centred], domain->n[a], 0.5 * centred,
                             domain->spacing);
}

static void read_labels(const Dataset *file, const char *name, Cell *cells, int count) {
    const Variable label = table_variable(name);
    char where[256];
    snprintf(where, sizeof where, "'%s': the label", file->name);
    for (int c = 0; file_has_row(file, table_row(name)) && c < count; c++) {
        dataset_read_text(file, &label, c, cells[c].label, LABEL_SIZE);
        cell_check_label(cells[c].label, where);
    }
}

static void read_cells(const Dataset *file, Problem *problem) {
    problem->cell_count = dataset_length(file, "cell", MOST_CELLS);
    problem->cells = NEW(Cell, problem->cell_count);
    read_place(file, problem, PLACE_CELL);
    read_labels(file, "label", problem->cells, problem->cell_count);
    for (Cell *cell = problem->cells; cell < problem->cells + problem->cell_count; cell++) {
        operator_check_key(cell->sites);
        if (file->variant == VARIANT_COMPACT)
            operator_check_key(
                (OperatorKey){cell->frame_sites, cell->sites.data, cell->sites.degree});
        cell->first_site = problem->site_count;
        cell->identity = (int)(cell - problem->cells);
        cell->solutes = problem->solute_count;
        problem->site_count += cell->sites.data;
        REQUIRE(problem->site_count <= MOST_SITES, "'%s' has more than the limit of %d data sites",
                file->name, MOST_SITES);
    }
    const Counts counts = problem_counts(problem);
    for (Place place = PLACE_CELL; place_is_of_cells(place); place++) {
        /* Only the state uses these two dimensions, and other programs drop unused dimensions. */
        const char *axis = PLACE_LAYOUTS[place].axes[0];
        if ((place != PLACE_RIGID_SITE && place != PLACE_ADHESIVE_SITE) ||
            dataset_length(file, axis, INT32_MAX) > 0)
            problem_file_expect(file, axis, counts.of[place]);
    }
}

static void read_feed(const Dataset *file, Problem *problem, int count) {
    Feed *feed = &problem->feed;
    problem_file_expect(file, "feed_cell", count);
    feed->cells = NEW(Cell, feed->count = count);
    read_place(file, problem, PLACE_FEED);
    read_labels(file, "feed_label", feed->cells, count);
    int64_t sites = 0;
    for (Cell *cell = feed->cells; cell < feed->cells + count; cell++) {
        operator_check_key(cell->sites);
        cell->first_site = (int)sites;
        sites += cell->sites.data;
        REQUIRE(sites <= MOST_SITES, "'%s' has more than the limit of %d data sites", file->name,
                MOST_SITES);
    }
    problem_file_expect(file, "feed_site", sites);
    feed->points = NEW(Vec, feed->site_count = (int)sites);
    read_place(file, problem, PLACE_FEED_SITE);
}

static void read_openings(const Dataset *file, Problem *problem) {
    const int count = dataset_length(file, "opening", MOST_OPENINGS);
    REQUIRE(problem->wall.shape == WALL_OPEN ? count > 1 : count == 0,
            "'%s' has %d openings for a wall of shape %s", file->name, count,
            WALL_NAMES[problem->wall.shape]);
    problem->openings = NEW(Opening, problem->opening_count = count);
    read_place(file, problem, PLACE_OPENING);
    int corners = 0, cells = 0;
    for (const Opening *o = problem->openings; o < problem->openings + count; o++) {
        corners += o->corner_count;
        cells += o->feed_count;
    }
    problem_file_expect(file, "rim_corner", corners);
    problem->rim = NEW(Vec, problem->rim_count = corners);
    read_place(file, problem, PLACE_RIM);
    problem_link_openings(problem);
    const double h = problem->domain.spacing;
    for (const Opening *o = problem->openings; o < problem->openings + count; o++)
        REQUIRE(fabs(vec_norm(o->normal) - 1) < 1e-3 && o->area > h * h &&
                    o->reach < vec_norm(domain_size(&problem->domain)) &&
                    (o->feed_count == 0 || o->feed_length > h),
                "'%s': opening %d has a wrong normal, rim or feed", file->name,
                (int)(o - problem->openings));
    read_feed(file, problem, cells);
}

/* An open vessel may reach a little across the periodic faces. */
static void read_wall(const Dataset *file, Problem *problem) {
    const Wall *wall = &problem->wall;
    const int count = dataset_length(file, "wall_point", MOST_WALL_POINTS);
    REQUIRE((count == 0) == (wall->shape == WALL_NONE), "'%s' has %d points for a wall of shape %s",
            file->name, count, WALL_NAMES[wall->shape]);
    if (count > 0 || problem->cell_count > 0)
        problem_file_expect(file, "axis", 3);
    memory_require(table_bytes(PART_PROBLEM, (Counts){{[PLACE_WALL] = count}}), "the wall");
    problem_resize_wall(problem, count);
    read_place(file, problem, PLACE_WALL);
    const Vec size = domain_size(&problem->domain);
    const Variable anchor = table_variable("wall_anchor");
    const double rounding = count > 0 ? dataset_rounding(file, &anchor) : 0;
    for (int i = 0; i < count; i++) {
        bool valid = fabs(vec_norm(wall->normal[i]) - 1) < 1e-3 && wall->area[i] > 0 &&
                     wall->area[i] < vec_dot(size, size);
        valid = valid && (wall->role[i] < ROLE_END_WALL ||
                          (wall->opening[i] >= 0 && wall->opening[i] < problem->opening_count));
        for (int a = 0; a < 3; a++) {
            const double least = problem->domain.is_open && a != 1 ? -size.at[a] : 0;
            const double inside = clamp(wall->anchor[i].at[a], least, size.at[a] - least);
            valid = valid && fabs(wall->anchor[i].at[a] - inside) <= rounding;
            wall->anchor[i].at[a] = inside;
        }
        REQUIRE(valid,
                "'%s': wall point %d is outside the box, or has a wrong normal, area or opening",
                file->name, i);
    }
}

/* In files before format 3, every bond is coarse, with a rest gap of h clamped to 0.2 to 0.3 µm. */
static void read_injuries(const Dataset *file, Problem *problem) {
    problem->injury_count = dataset_length(file, "injury", MOST_INJURIES);
    problem->injuries = NEW(Injury, problem->injury_count);
    read_place(file, problem, PLACE_INJURY);
    for (Injury *k = problem->injuries; k < problem->injuries + problem->injury_count; k++)
        if (!file_has_row(file, table_row("injury_bond_reach")))
            k->reach = k->length + COARSE_PLAY + clamp(problem->domain.spacing, 0.2, 0.3);
}

static void read_solutes(const Dataset *file, Problem *problem) {
    problem->solute_count = dataset_length(file, "solute", MOST_SOLUTES);
    problem->solutes = NEW(Solute, problem->solute_count);
    read_place(file, problem, PLACE_SOLUTE);
    const Variable name = table_variable("solute_name");
    char where[256];
    snprintf(where, sizeof where, "'%s': the solute's name", file->name);
    for (int s = 0; s < problem->solute_count; s++) {
        Solute *solute = &problem->solutes[s];
        dataset_read_text(file, &name, s, solute->name, NAME_SIZE);
        solute_check_name(solute->name, where);
        REQUIRE(problem_find_solute(problem, solute->name) == s &&
                    solute_is_oxygen(solute) == text_equal(solute->name, OXYGEN) &&
                    (solute_is_oxygen(solute) ? solute->hill >= 1
                                              : solute->heme + solute->consumption == 0),
                "'%s': the solute %s has the wrong parameters of oxygen", file->name, solute->name);
    }
}

static void read_sources(const Dataset *file, Problem *problem) {
    problem->source_count = dataset_length(file, "source", MOST_SOURCES);
    problem->sources = NEW(SoluteSource, problem->source_count);
    read_place(file, problem, PLACE_SOURCE);
    for (int k = 0; k < problem->source_count; k++) {
        const SoluteSource *source = &problem->sources[k];
        const bool needs_value =
            source->type == SOURCE_OPENING || source->type == SOURCE_WALL_VALUE;
        REQUIRE(source->solute < problem->solute_count &&
                    source->opening < problem->opening_count &&
                    !(needs_value && isnan(source->concentration)),
                "'%s': source %d has a wrong solute, opening or concentration", file->name, k);
    }
    problem_file_expect(file, "opening_solute", problem_counts(problem).of[PLACE_OPENING_SOLUTE]);
}

static void read_activation(const Dataset *file, Problem *problem) {
    problem->activates = dataset_length(file, "activation", 1) > 0;
    read_place(file, problem, PLACE_ACTIVATION);
    problem->activation.firm.binds = 1 << KIND_PLATELET;
    REQUIRE(!problem->activates || problem->activation.agonist < problem->solute_count,
            "'%s': the platelets' agonist is none of its solutes", file->name);
}

static void read_waveforms(const Dataset *file, Problem *problem) {
    const int count = problem_count_waveforms(problem);
    problem_file_expect(file, "waveform_point", count);
    problem->waveforms = (Waveforms){count, NEW(double, count), NEW(double, count)};
    read_place(file, problem, PLACE_WAVEFORM);
    problem_link_waveforms(problem);
    for (int k = NO_OPENING; k < problem->opening_count; k++) {
        const Pulse *pulse = problem_pulse(problem, k);
        for (int i = 0; i < pulse->count; i++)
            REQUIRE((i == 0 ? pulse->phase[i] == 0 : pulse->phase[i] >= pulse->phase[i - 1]) &&
                        pulse->phase[pulse->count - 1] == 1,
                    "'%s': the phases of a waveform do not rise from 0 to 1", file->name);
    }
}

void problem_file_read(const Dataset *file, Problem *problem) {
    read_place(file, problem, PLACE_SINGLE);
    read_grid(file, &problem->domain);
    read_solutes(file, problem);
    read_cells(file, problem);
    read_openings(file, problem);
    read_wall(file, problem);
    read_injuries(file, problem);
    read_sources(file, problem);
    read_activation(file, problem);
    read_waveforms(file, problem);
    custom_shape_file_read(file, problem);
    driving_estimate_gradient(problem);
}
