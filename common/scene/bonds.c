#include "scene/bonds.h"

#include "base/fail.h"
#include "base/memory.h"
#include "rbf/sites.h"

#define COPY_BONDS(to, from)                                                                       \
    do {                                                                                           \
        const int64_t receptors = (to)->counts.of[PLACE_RECEPTOR];                                 \
        if (receptors == 0)                                                                        \
            break;                                                                                 \
        COPY((to)->bond_injury, (from)->bond_injury, receptors);                                   \
        COPY((to)->bond_partner, (from)->bond_partner, receptors);                                 \
        COPY((to)->bond_site, (from)->bond_site, receptors);                                       \
        COPY((to)->bond_end, (from)->bond_end, receptors);                                         \
        COPY((to)->bond_force, (from)->bond_force, receptors);                                     \
        COPY((to)->bonds_formed, (from)->bonds_formed, (to)->counts.of[PLACE_ADHESIVE_CELL]);      \
    } while (0)

#define CLEAR_BOND(record, r)                                                                      \
    do {                                                                                           \
        (record)->bond_injury[r] = NO_INJURY;                                                      \
        (record)->bond_partner[r] = NO_PARTNER;                                                    \
        (record)->bond_site[r] = 0;                                                                \
        (record)->bond_end[r] = (record)->bond_force[r] = vec(0, 0, 0);                            \
    } while (0)

void bonds_release(State *state, int64_t receptor) {
    CLEAR_BOND(state, receptor);
    state->bond_clock[receptor] = 0;
}

/* The draw counters start at the time in µs, so as not to repeat earlier runs' random numbers. */
void bonds_from_frame(State *state, const Frame *frame) {
    COPY_BONDS(state, frame);
    for (int64_t r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        state->bond_draws[r] = floor(frame->time);
}

void bonds_to_frame(const State *state, Frame *frame) {
    COPY_BONDS(frame, state);
}

/* In an open vessel the partner may have just left; that bond is released in the next step. */
static void check_bond(const Problem *problem, int injury, int partner, int site,
                       const char *where) {
    REQUIRE(injury < problem->injury_count || (injury == FIRM_BOND && problem->activates),
            "'%s': a bond has injury %d, and there are %d", where, injury, problem->injury_count);
    if (injury == NO_INJURY || partner == NO_PARTNER)
        return;
    const int c = problem_find_cell(problem, partner);
    REQUIRE(c < 0 ? problem->domain.is_open
                  : problem->cells[c].receptors > 0 && site < problem->cells[c].sites.data,
            "'%s': a bond holds site %d of cell %d, which is not there or has no receptors", where,
            site, partner);
}

void bonds_check_frame(const Problem *problem, const Frame *frame, const char *where) {
    for (int64_t r = 0; r < frame->counts.of[PLACE_RECEPTOR]; r++)
        check_bond(problem, frame->bond_injury[r], frame->bond_partner[r], frame->bond_site[r],
                   where);
}

void bonds_check_state(const Problem *problem, const State *state, const char *where) {
    for (int64_t r = 0; r < state->counts.of[PLACE_RECEPTOR]; r++)
        check_bond(problem, state->bond_injury[r], state->bond_partner[r], state->bond_site[r],
                   where);
    for (int64_t b = 0; b < state->counts.of[PLACE_ADHESIVE_CELL]; b++)
        check_bond(problem, state->held_by[b], NO_PARTNER, 0, where);
}

bool *bonds_find_bound(const Problem *problem, const Frame *frame) {
    bool *bound = NEW(bool, problem->cell_count);
    for (int c = 0, r = 0; c < problem->cell_count; c++)
        for (const int end = r + problem->cells[c].receptors; r < end; r++) {
            const int partner = frame->bond_partner[r] == NO_PARTNER
                                    ? -1
                                    : problem_find_cell(problem, frame->bond_partner[r]);
            if (frame->bond_injury[r] != NO_INJURY)
                bound[c] = bound[partner < 0 ? c : partner] = true;
        }
    return bound;
}

int bonds_free_receptors(Frame *frame, int64_t first, int count) {
    int freed = 0;
    for (int64_t r = first; r < first + count; r++) {
        freed += frame->bond_injury[r] != NO_INJURY;
        CLEAR_BOND(frame, r);
    }
    return freed;
}

void bonds_release_to(const Problem *problem, Frame *frame, const bool *chosen) {
    for (int64_t r = 0; r < frame->counts.of[PLACE_RECEPTOR]; r++) {
        if (frame->bond_partner[r] == NO_PARTNER)
            continue;
        const int partner = problem_find_cell(problem, frame->bond_partner[r]);
        if (partner < 0 || chosen[partner])
            CLEAR_BOND(frame, r);
    }
}

void bonds_renumber(const Problem *problem, Frame *frame, const bool *removed) {
    bonds_release_to(problem, frame, removed);
    for (int64_t r = 0; r < frame->counts.of[PLACE_RECEPTOR] && !problem->domain.is_open; r++)
        for (int c = frame->bond_partner[r] - 1; c >= 0; c--)
            frame->bond_partner[r] -= removed[c];
}

void bonds_resample(Frame *frame, const Cell *cell, int count) {
    for (int64_t r = 0; r < frame->counts.of[PLACE_RECEPTOR]; r++)
        if (frame->bond_partner[r] == cell->identity)
            frame->bond_site[r] =
                sites_nearest(count, sites_places(cell->sites.data)[frame->bond_site[r]]);
}
