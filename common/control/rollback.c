#include "control/rollback.h"

#include "base/memory.h"

typedef struct {
    void *first;
    size_t bytes;
} Region;

enum { REGIONS = 10 };

static Region region_of(const Simulation *simulation, int which) {
    const Fluid *fluid = simulation->fluid;
    const Cells *cells = &simulation->cells;
    const Tether *tether = &simulation->tether;
    const size_t field = (size_t)fluid->grid.size * sizeof(real);
    const size_t sites = (size_t)cells->site_count * sizeof(Vec),
                 points = (size_t)tether->count * sizeof(Vec);
    Region pressure;
    pressure.first = fluid_pressure_state(fluid, &pressure.bytes);
    const Region regions[REGIONS] = {
        {fluid->velocity.of[0] - fluid->grid.origin, field},
        {fluid->velocity.of[1] - fluid->grid.origin, field},
        {fluid->velocity.of[2] - fluid->grid.origin, field},
        pressure,
        {cells->position, sites},
        {cells->velocity, sites},
        {cells->base, sites},
        {tether->memory, points},
        {tether->offset, points},
        {tether->velocity, points},
    };
    return regions[which];
}

void rollback_save(Rollback *rollback, const Simulation *simulation) {
    if (!rollback->bytes) {
        size_t total = 0;
        for (int r = 0; r < REGIONS; r++)
            total += region_of(simulation, r).bytes;
        rollback->bytes = NEW(char, (int64_t)total);
    }
    char *next = rollback->bytes;
    for (int r = 0; r < REGIONS; r++) {
        const Region region = region_of(simulation, r);
        next = mempcpy(next, region.first, region.bytes);
    }
    rollback->time = simulation->time;
    rollback->pace = simulation->scene->pace;
}

void rollback_restore(const Rollback *rollback, Simulation *simulation) {
    const char *next = rollback->bytes;
    for (int r = 0; r < REGIONS; r++) {
        const Region region = region_of(simulation, r);
        memcpy(region.first, next, region.bytes);
        next += region.bytes;
    }
    simulation->time = rollback->time;
    simulation->scene->pace = rollback->pace;
}
