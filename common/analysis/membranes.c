#include "analysis/membranes.h"

#include "base/fail.h"
#include "base/memory.h"
#include "coupling/method.h"
#include "membrane/rest_shape.h"
#include "reference/batch.h"

typedef struct Membranes {
    Cells cells;
    Batches batches; /* built on first use */
    SiteMeasure *sites;
} Membranes;

static Cells *cells_of(Trajectory *trajectory) {
    if (!trajectory->membranes) {
        const Frame *frame = &trajectory->frame;
        Membranes *self = trajectory->membranes = NEW(Membranes, 1);
        self->cells = cells_new(trajectory->problem, NULL,
                                (SiteArrays){frame->position, frame->velocity, frame->position});
    }
    return &trajectory->membranes->cells;
}

static const Batches *batches_of(Trajectory *trajectory) {
    const Cells *cells = cells_of(trajectory);
    Batches *batches = &trajectory->membranes->batches;
    if (!batches->batches)
        *batches = batches_new(cells, trajectory->cache, BATCHES_SHARED);
    return batches;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares the name.
#define EACH_BATCH(trajectory, batch)                                                              \
    for (Batch *batch = batches_of(trajectory)->batches;                                           \
         batch < batches_of(trajectory)->batches + batches_of(trajectory)->count; batch++)
// NOLINTEND(bugprone-macro-parentheses)

void membranes_free(Trajectory *trajectory) {
    Membranes *self = trajectory->membranes;
    if (!self)
        return;
    batches_free(&self->batches);
    cells_free(&self->cells);
    free(self->sites);
    free(self);
    trajectory->membranes = NULL;
}

CellShape *membranes_shapes(Trajectory *trajectory) {
    const Cells *cells = cells_of(trajectory);
    CellShape *shapes = NEW(CellShape, cells->count);
    EACH_BATCH(trajectory, batch) {
        batch_take_shape(batch, true);
        for (int m = 0; m < batch->count; m++)
            shapes[batch->locals[m]->index] =
                (CellShape){measure_cell(batch, m), measure_bounds(batch, m)};
    }
    return shapes;
}

/* Replaces the interpolant's tension and dilation with the solver's. The solver constrains the area
 * of each site's triangles; the interpolant's can ripple by a few per cent without stress. */
static void use_solver_strains(const Trajectory *trajectory, const LocalCell *local,
                               SiteMeasure *sites) {
    const Cell *cell = local->cell;
    const RestShape *rest =
        rest_shape_of(cell, operator_cache_stencils(trajectory->cache, cell->sites.data));
    for (int i = 0; i < cell->sites.data; i++) {
        sites[i].tension = trajectory->frame.site_tension[cell->first_site + i];
        sites[i].dilation = local->mesh.point[i][3] / rest->site_area[i / LANES][i % LANES];
    }
}

const SiteMeasure *membranes_sites(Trajectory *trajectory) {
    Cells *cells = cells_of(trajectory);
    Membranes *self = trajectory->membranes;
    if (!self->sites)
        self->sites = NEW(SiteMeasure, cells->site_count);
    EACH_BATCH(trajectory, batch) {
        batch_take_shape(batch, false);
        for (int m = 0; m < batch->count; m++)
            measure_sites(batch, m, self->sites + cells_first_site(cells, batch->locals[m]));
    }
    cells_update_meshes(cells, cells->position);
    EACH_LOCAL_CELL(cells, local)
        if (!isnan(trajectory->frame.site_tension[local->cell->first_site]))
            use_solver_strains(trajectory, local, self->sites + local->cell->first_site);
    return self->sites;
}

Attraction membranes_attraction(const Trajectory *trajectory) {
    const Domain *domain = &trajectory->problem->domain;
    const double range = trajectory->frame.contact_range;
    return trajectory->reader.file.version < 3
               ? attraction_of_format_2(domain)
               : attraction_new(domain, isnan(range) ? USUAL_CONTACT_RANGE : range);
}

Pairs membranes_pairs(Trajectory *trajectory) {
    const Attraction attraction = membranes_attraction(trajectory);
    Pairs pairs = {0};
    cells_measure(cells_of(trajectory));
    attraction_find(&attraction, cells_of(trajectory), &pairs);
    return pairs;
}

/* Returns the aggregation energy, and sets *forces to the force on each site. The caller frees
 * *forces. */
static double aggregation_of(Trajectory *trajectory, Vec **forces) {
    const Problem *problem = trajectory->problem;
    const Attraction attraction = membranes_attraction(trajectory);
    const Pairs pairs = attraction.work > 0 ? membranes_pairs(trajectory) : (Pairs){0};
    *forces = NEW(Vec, problem->site_count);
    double energy = 0;
    for (int64_t p = 0; p < pairs.count; p++) {
        const Pair *pair = &pairs.all[p];
        const Vec force = attraction_force(&attraction, pair, pair->gap);
        Vec *site = *forces + problem->cells[pair->site.cell].first_site + pair->site.site;
        *site = vec_add(*site, force);
        surface_point_add_force(*forces + problem->cells[pair->local].first_site,
                                pair->surface_point, vec_scale(-1, force));
        energy += pair->area * attraction_energy(&attraction, pair->gap);
    }
    free(pairs.all);
    return energy;
}

Energy membranes_energy(Trajectory *trajectory) {
    Cells *cells = cells_of(trajectory);
    const Frame *frame = &trajectory->frame;
    trajectory_note_unrecorded_guards(trajectory, true);
    double energy = 0, contact = 0;
    bool unrecorded = false;
    for (int c = 0; c < cells->count; c++) {
        energy += isnan(frame->membrane_energy[c]) ? 0 : frame->membrane_energy[c];
        contact += isnan(frame->contact_energy[c]) ? 0 : frame->contact_energy[c];
        unrecorded |= isnan(frame->membrane_energy[c]) && !cell_is_rigid(cells->locals[c].cell);
    }
    if (unrecorded)
        EACH_BATCH(trajectory, batch) {
            batch_take_shape(batch, false);
            for (int m = 0; m < batch->count; m++)
                if (isnan(frame->membrane_energy[batch->locals[m]->index]))
                    energy += measure_energy(batch, m);
        }
    Vec *forces = NULL;
    const double aggregation = aggregation_of(trajectory, &forces);
    free(forces);
    return (Energy){energy + contact, contact, aggregation};
}

/* Call after membranes_sites. Estimates the loads of each batch that has a cell whose forces the
 * frame does not record. A frame's velocities are too coarse to give the viscous force of a very
 * viscous membrane, so that force is omitted where the solver treated it implicitly. */
static void estimate_loads(Trajectory *trajectory, LoadSites where, LoadSink *sink, void *context) {
    const Frame *frame = &trajectory->frame;
    EACH_BATCH(trajectory, batch) {
        unsigned viscous = 0;
        bool unrecorded = false;
        for (int m = 0; m < batch->count; m++) {
            const LocalCell *local = batch->locals[m];
            viscous |= (unsigned)(isnan(frame->viscous_normal[local->index].x) != 0) << m;
            unrecorded |=
                isnan(where == AT_DATA_SITES ? frame->site_force[local->cell->first_site].x
                                             : frame->membrane_force[local->index].x) != 0;
        }
        if (!unrecorded)
            continue;
        batch_recall_shape(batch);
        batch_loads(batch, where, viscous, sink, context);
    }
}

static void gather_forces(void *forces, const BlockLoad *block) {
    for (int i = 0; i < BLOCK; i++) {
        const int site = batch_site(block, i);
        if (site != NO_SITE)
            ((Vec *)forces)[block->local->cell->first_site + site] =
                load_lane(block->load.force, i);
    }
}

static void note_estimated_forces(const Cells *cells, const Frame *frame) {
    static bool noted;
    for (int c = 0; c < cells->count && !noted; c++)
        if ((noted = !isnan(frame->viscous_normal[c].x) &&
                     isnan(frame->site_force[cells->locals[c].cell->first_site].x)))
            note(
                "this frame does not record the forces at the sites of cell %d and any like it, so "
                "they and its tensions are estimates from its shape, and leave out its viscosity",
                cells->locals[c].cell->identity);
}

Forces membranes_forces(Trajectory *trajectory) {
    Cells *cells = cells_of(trajectory);
    const Frame *frame = &trajectory->frame;
    const Forces forces = {NEW(Vec, cells->site_count), NEW(Vec, cells->site_count),
                           membranes_sites(trajectory)};
    trajectory_note_unrecorded_guards(trajectory, true);
    note_estimated_forces(cells, frame);
    estimate_loads(trajectory, AT_DATA_SITES, gather_forces, forces.all);
    Vec *attraction = NULL;
    aggregation_of(trajectory, &attraction);
    for (int i = 0; i < cells->site_count; i++) {
        forces.of_contact[i] = vec_scale(-frame->contact_pressure[i], forces.sites[i].normal);
        forces.all[i] =
            vec_step(isnan(frame->site_force[i].x) ? forces.all[i] : frame->site_force[i],
                     1 / forces.sites[i].area, attraction[i]);
    }
    free(attraction);
    return forces;
}

typedef struct {
    const CellShape *shapes;
    Moments *moments;
} MomentSums;

/* A membrane has no mass, so the fluid's force on it is minus its force on the fluid. */
static void add_block_moments(void *context, const BlockLoad *block) {
    const MomentSums *sums = context;
    const int c = block->local->index;
    const Vec origin = vec_sub(block->origin, sums->shapes[c].measure.centre);
    for (int i = 0; i < BLOCK; i++)
        moments_add(&sums->moments[c], vec_add(origin, load_lane(block->load.position, i)),
                    vec_scale(-1, load_lane(block->load.force, i)));
}

/* A viscous interior adds to the stresslet (ratio - 1) mu times the integral of u n' + n u'. */
static void add_interior(const Cells *cells, const LocalCell *local, const SiteMeasure *sites,
                         Moments *moments) {
    const double extra = (local->cell->viscosity_ratio - 1) * cells->problem->domain.viscosity;
    const Vec mean = vec_mean(local->velocity, local->cell->sites.data), force = moments->force;
    for (int i = 0; i < local->cell->sites.data; i++)
        moments_add(moments, sites[i].normal,
                    vec_scale(2 * extra * sites[i].area, vec_sub(local->velocity[i], mean)));
    moments->force = force;
}

/* Adds aggregation and bonds to flexible cells' moments. A rigid cell's load includes them. */
static void add_adhesion(Trajectory *trajectory, const CellShape *shapes, Moments *moments) {
    const Cells *cells = cells_of(trajectory);
    const Frame *frame = &trajectory->frame;
    Vec *attraction = NULL;
    aggregation_of(trajectory, &attraction);
    int adhesive = -1;
    for (const LocalCell *local = cells->locals; local < cells->locals + cells->count; local++) {
        const Cell *cell = local->cell;
        Moments *sum = &moments[local->index];
        const Vec centre = shapes[local->index].measure.centre;
        adhesive += cell->receptors > 0;
        for (int i = 0; !cell_is_rigid(cell) && i < cell->sites.data; i++)
            moments_add(sum, vec_sub(local->position[i], centre),
                        vec_scale(-1, attraction[cell->first_site + i]));
        if (cell->receptors == 0 || cell_is_rigid(cell))
            continue;
        const Moments bonds =
            moments_unpack(frame->adhesion_force[adhesive], frame->adhesion_normal[adhesive],
                           frame->adhesion_shear[adhesive]);
        moments_add(sum, vec_sub(vec_mean(local->position, cell->sites.data), centre),
                    vec_scale(-1, bonds.force));
        for (int a = 0; a < 3; a++)
            sum->stresslet.row[a] = vec_sub(sum->stresslet.row[a], bonds.stresslet.row[a]);
    }
    free(attraction);
}

/* Estimates the flexible cells' moments from their shapes. */
static void estimate_moments(Trajectory *trajectory, const CellShape *shapes,
                             const SiteMeasure *sites, Moments *moments) {
    Cells *cells = cells_of(trajectory);
    const Frame *frame = &trajectory->frame;
    trajectory_note_unrecorded_guards(trajectory, true);
    for (int c = 0; c < cells->count; c++)
        if (!isnan(frame->viscous_normal[c].x))
            moments[c] =
                moments_unpack(vec(0, 0, 0), frame->viscous_normal[c], frame->viscous_shear[c]);
    estimate_loads(trajectory, AT_SAMPLE_SITES, add_block_moments, &(MomentSums){shapes, moments});
    EACH_LOCAL_CELL(cells, local)
        add_interior(cells, local, sites + local->cell->first_site, &moments[local->index]);
}

Moments *membranes_moments(Trajectory *trajectory, const SiteMeasure **sites) {
    const Problem *problem = trajectory->problem;
    const Frame *frame = &trajectory->frame;
    Moments *moments = NEW(Moments, problem->cell_count);
    bool unrecorded = false;
    for (int c = 0; c < problem->cell_count; c++)
        unrecorded |= !cell_is_rigid(&problem->cells[c]) && isnan(frame->membrane_force[c].x);
    CellShape *shapes = membranes_shapes(trajectory);
    *sites = membranes_sites(trajectory);
    if (unrecorded)
        estimate_moments(trajectory, shapes, *sites, moments);
    for (int c = 0; c < problem->cell_count; c++)
        if (cell_is_rigid(&problem->cells[c]))
            moments[c] = moments_unpack(frame->rigid_force[c], frame->stresslet_normal[c],
                                        frame->stresslet_shear[c]);
        else if (!isnan(frame->membrane_force[c].x))
            moments[c] = moments_unpack(frame->membrane_force[c], frame->membrane_normal[c],
                                        frame->membrane_shear[c]);
    add_adhesion(trajectory, shapes, moments);
    free(shapes);
    return moments;
}
