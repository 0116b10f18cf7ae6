#include "guards/guards.h"

#include "base/memory.h"
#include "parallel/ranks.h"

#define GUARD_ADDRESS(ID, ...) &ID##_GUARD,

const Guard *guard_at(GuardCode code) {
    static const Guard *const all[GUARDS] = {GUARD_LIST(GUARD_ADDRESS)};
    return all[code];
}

void guard_acts_on_flexible(Watch *watch) {
    for (int m = 0; m < watch->cells->count; m++)
        watch->acts[m] = !cell_is_rigid(watch->cells->members[m].cell);
}

Guards guards_open(Cells *cells, int set) {
    Guards self = {set};
    for (GuardCode code = 0; code < GUARDS && cells->problem->cell_count > 0; code++) {
        if (!(set >> code & 1))
            continue;
        const Guard *guard = self.guard[self.count] = guard_at(code);
        self.code[self.count] = code;
        self.watch[self.count++] = (Watch){cells, NEW(bool, cells->count),
                                           guard->hooks.open ? guard->hooks.open(cells) : NULL};
    }
    return self;
}

void guards_close(Guards *guards) {
    for (int g = 0; g < guards->count; g++) {
        if (guards->guard[g]->hooks.close)
            guards->guard[g]->hooks.close(guards->watch[g].own);
        free(guards->watch[g].acts);
    }
    *guards = (Guards){0};
}

int guards_with_forces(int set) {
    for (GuardCode code = 0; code < GUARDS; code++)
        set &= guard_at(code)->hooks.energy ? ALL_GUARDS : ~(1 << code);
    return set;
}

void guards_inspect(Guards *guards) {
    for (int g = 0; g < guards->count; g++)
        guards->guard[g]->inspect(&guards->watch[g]);
}

void guards_at_refresh(Guards *guards, double cycle_time) {
    for (int g = 0; g < guards->count; g++)
        if (guards->guard[g]->hooks.at_refresh)
            guards->guard[g]->hooks.at_refresh(&guards->watch[g], cycle_time);
}

void guards_after_step(Guards *guards, double whole_step) {
    for (int g = 0; g < guards->count; g++)
        if (guards->guard[g]->hooks.after_step)
            guards->guard[g]->hooks.after_step(&guards->watch[g], whole_step);
}

SiteForces guards_forces(const Guards *guards, int place) {
    const GuardHooks *hooks = &guards->guard[place]->hooks;
    return hooks->forces ? hooks->forces(&guards->watch[place]) : (SiteForces){0};
}

double guards_energy(const Guards *guards) {
    double energy = 0;
    for (int g = 0; g < guards->count; g++)
        if (guards->guard[g]->hooks.energy)
            energy += guards->guard[g]->hooks.energy(&guards->watch[g]);
    return energy;
}

Warning guards_warning(const Guards *guards) {
    Warning warning = {NO_SITE};
    for (int g = 0; g < guards->count && warning.site == NO_SITE; g++)
        if (guards->guard[g]->hooks.warning)
            warning = guards->guard[g]->hooks.warning(&guards->watch[g]);
    return warning;
}

/* A viscous membrane does not rock. */
bool guards_are_urgent(const Guards *guards) {
    double acting = 0;
    for (int g = 0; g < guards->count; g++)
        for (int m = 0; guards->guard[g]->hooks.is_urgent && m < guards->watch[g].cells->count; m++)
            acting += guards->watch[g].acts[m] &&
                      !cell_is_viscous(guards->watch[g].cells->members[m].cell);
    ranks_max(&acting, 1);
    return acting > 0;
}
