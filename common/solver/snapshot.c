#include "solver/snapshot.h"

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

void snapshot_take(Snapshot *snapshot, const Simulation *simulation) {
    if (!snapshot->bytes) {
        size_t total = 0;
        for (int r = 0; r < REGIONS; r++)
            total += region_of(simulation, r).bytes;
        snapshot->bytes = NEW(char, (int64_t)total);
    }
    char *next = snapshot->bytes;
    for (int r = 0; r < REGIONS; r++) {
        const Region region = region_of(simulation, r);
        next = mempcpy(next, region.first, region.bytes);
    }
    snapshot->time = simulation->time;
    snapshot->pace = simulation->scene->pace;
}

void snapshot_restore(const Snapshot *snapshot, Simulation *simulation) {
    const char *next = snapshot->bytes;
    for (int r = 0; r < REGIONS; r++) {
        const Region region = region_of(simulation, r);
        memcpy(region.first, next, region.bytes);
        next += region.bytes;
    }
    simulation->time = snapshot->time;
    simulation->scene->pace = snapshot->pace;
}
