#include "scene/scene.h"

#include "base/fail.h"
#include "base/memory.h"
#include "scene/bonds.h"

Scene scene_new(const Domain *domain) {
    Scene scene = {{*domain}};
    problem_gather_waveforms(&scene.problem);
    scene_fit(&scene);
    return scene;
}

void scene_free(Scene *scene) {
    problem_resize_wall(&scene->problem, 0);
    frame_free(&scene->frame);
    state_free(&scene->state);
    const Problem *problem = &scene->problem;
    FREE_ALL(problem->cells, problem->openings, problem->rim, problem->feed.cells,
             problem->feed.points, problem->injuries, problem->solutes, problem->sources,
             problem->waveforms.phase, problem->waveforms.factor, scene->provenance.history,
             scene->provenance.options, scene->provenance.checksums);
    *scene = (Scene){0};
}

void scene_fit(Scene *scene) {
    Counts counts = scene->partition ? scene->partition->own : problem_counts(&scene->problem);
    memory_require(table_bytes(PART_FRAME, counts) +
                       (scene->state.in_motion ? table_bytes(PART_STATE, counts) : 0),
                   "this scene");
    frame_resize(&scene->frame, counts);
    for (Place place = PLACE_SINGLE; place < PLACES; place++)
        if (PLACE_LAYOUTS[place].length)
            counts.of[place] = scene->state.counts.of[place];
        else if (place_is_of_cells(place) && !scene->state.in_motion)
            counts.of[place] = 0;
    state_resize(&scene->state, counts);
}

void scene_allocate_wall(Scene *scene, int points) {
    const Counts wall = {{[PLACE_WALL] = points}};
    memory_require(table_bytes(PART_PROBLEM, wall) + table_bytes(PART_STATE, wall), "the wall");
    problem_resize_wall(&scene->problem, points);
    scene_fit(scene);
}

void scene_set_in_motion(Scene *scene) {
    State *state = &scene->state;
    state->in_motion = true;
    state->time = scene->frame.time;
    scene_fit(scene);
    state->shear_rate = scene->frame.shear_rate;
    state->image_offset = state->fluid_offset = state->refresh_offset = scene->frame.image_offset;
    const int64_t sites = state->counts.of[PLACE_SITE];
    if (sites == 0)
        return;
    COPY(state->position, scene->frame.position, sites);
    COPY(state->velocity, scene->frame.velocity, sites);
    COPY(state->at_refresh, scene->frame.position, sites);
    COPY(state->nucleus, scene->frame.nucleus, state->counts.of[PLACE_CELL]);
    COPY(state->stress_dose, scene->frame.stress_dose, state->counts.of[PLACE_CELL]);
    COPY(state->activation, scene->frame.activation, state->counts.of[PLACE_CELL]);
    COPY(state->released, scene->frame.released, state->counts.of[PLACE_CELL]);
    bonds_from_frame(state, &scene->frame);
}

void scene_discard_state(Scene *scene) {
    state_resize(&scene->state, (Counts){{[PLACE_WALL] = scene->problem.wall.count}});
    scene->state.in_motion = false;
    scene_fit(scene);
}

bool scene_has_solute_fields(const Scene *scene) {
    bool any = false;
    for (int s = 0; s < scene->problem.solute_count; s++)
        any |= !isnan(scene->frame.plasma_mean[s]);
    return any;
}

void scene_forget_amounts(const Scene *scene) {
    const Frame *frame = &scene->frame;
    for (int s = 0; s < frame->counts.of[PLACE_SOLUTE]; s++)
        frame->amount[s] = frame->inside_amount[s] = frame->tissue_amount[s] = NAN;
}

void scene_add_cells(Scene *scene, const Cell *cells, int count, const Vec *positions) {
    Problem *problem = &scene->problem;
    const int first_cell = problem->cell_count, first_site = problem->site_count;
    REQUIRE(first_cell + count <= MOST_CELLS, "%d cells are above the limit of %d",
            first_cell + count, MOST_CELLS);
    int64_t capacity = first_cell;
    RESERVE(problem->cells, capacity, first_cell + count);
    for (int c = 0; c < count; c++) {
        Cell *cell = &problem->cells[problem->cell_count++];
        *cell = cells[c];
        cell->solutes = problem->solute_count;
        cell->first_site = problem->site_count;
        problem->site_count += cell->sites.data;
        cell->identity = problem->domain.is_open ? scene->frame.next_identity++ : first_cell + c;
        REQUIRE(problem->site_count <= MOST_SITES,
                "the cells have more than the limit of %d data sites in all", MOST_SITES);
    }
    scene_forget_amounts(scene);
    scene_discard_state(scene);
    if (count > 0)
        COPY(scene->frame.position + first_site, positions, problem->site_count - first_site);
    /* The frame's default is "not recorded", but no guard has acted on a new cell. */
    for (int g = 0; g < GUARDS && count > 0; g++)
        CLEAR(scene->frame.guard_share[g] + first_cell, count);
}

static void move_items(const Frame *frame, Place place, int64_t from, int64_t to, int count) {
    EACH_ROW(row) {
        const Items items = record_items(frame_record(frame), row);
        if (row->place == place && items.count > 0)
            memmove(items.first + (size_t)to * items.size, items.first + (size_t)from * items.size,
                    (size_t)count * items.size);
    }
}

void scene_remove_cells(Scene *scene, const bool *chosen) {
    Problem *problem = &scene->problem;
    const int before = problem->cell_count;
    bonds_renumber(problem, &scene->frame, chosen);
    Counts from = {0}, to = {0};
    problem->cell_count = problem->site_count = 0;
    for (int c = 0; c < before; c++) {
        Cell cell = problem->cells[c];
        for (Place place = PLACE_CELL; place_is_of_cells(place); place++) {
            const int count = place_count_in_cell(place, &cell);
            if (!chosen[c])
                move_items(&scene->frame, place, from.of[place], to.of[place], count);
            from.of[place] += count;
            to.of[place] += chosen[c] ? 0 : count;
        }
        if (chosen[c])
            continue;
        cell.first_site = problem->site_count;
        cell.identity = problem->domain.is_open ? cell.identity : problem->cell_count;
        problem->site_count += cell.sites.data;
        problem->cells[problem->cell_count++] = cell;
    }
    if (problem->cell_count == before)
        return;
    scene_forget_amounts(scene);
    scene_discard_state(scene);
}

/* Copies a record into the new layout. Each cell keeps those of its items that still fit. */
static void regroup(Record from, Record to, const Cell *before, const Problem *problem) {
    EACH_ROW(row) {
        const Items old = record_items(from, row), items = record_items(to, row);
        if (old.count == 0 || items.count == 0)
            continue;
        size_t from_byte = 0, to_byte = 0;
        for (int c = 0; place_is_of_cells(row->place) && c < problem->cell_count; c++) {
            const size_t old_bytes = (size_t)place_count_in_cell(row->place, &before[c]) * old.size,
                         new_bytes =
                             (size_t)place_count_in_cell(row->place, &problem->cells[c]) * old.size;
            memcpy(items.first + to_byte, old.first + from_byte,
                   old_bytes < new_bytes ? old_bytes : new_bytes);
            from_byte += old_bytes;
            to_byte += new_bytes;
        }
        if (!place_is_of_cells(row->place))
            memcpy(items.first, old.first, (size_t)items.count * items.size);
    }
}

void scene_regroup(Scene *scene, const Cell *before) {
    Frame frame = scene->frame;
    State state = scene->state;
    scene->frame = (Frame){0};
    scene->state = (State){0};
    state_resize(&scene->state, state.counts);
    scene->state.in_motion = state.in_motion;
    scene_fit(scene);
    regroup(frame_record(&frame), frame_record(&scene->frame), before, &scene->problem);
    regroup(state_record(&state), state_record(&scene->state), before, &scene->problem);
    frame_free(&frame);
    state_free(&state);
}
