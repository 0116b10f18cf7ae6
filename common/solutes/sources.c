#include "solutes/sources.h"

#include "base/memory.h"
#include "base/numbers.h"

/* A ball is sampled at this many points along its radius, within limits for each spacing. */
static const double SAMPLES_IN_RADIUS = 16, FEWEST_SAMPLES = 4, MOST_SAMPLES = 64;

/* In spacings: a centre that is nearer to a wall, or behind it, is held as if it were this far. */
static const double NEAREST_CENTRE = 0.02;

static void add_node(SourceNodes *nodes, ptrdiff_t index, double weight, Phase phase) {
    if (weight <= 0)
        return;
    RESERVE(nodes->all, nodes->capacity, nodes->count + 1);
    nodes->all[nodes->count++] = (SourceNode){index, weight, phase};
}

static double ball_share(Vec apart, double radius, double h) {
    if (fabs(vec_norm(apart) - radius) > h * sqrt(0.75))
        return vec_norm(apart) < radius;
    const int side = (int)ceil(clamp(SAMPLES_IN_RADIUS * h / radius, FEWEST_SAMPLES, MOST_SAMPLES));
    double count = 0;
    for (int k = 0; k < side * side * side; k++) {
        const int at[3] = {k % side, k / side % side, k / side / side};
        const Vec offset =
            vec(at[0] + 0.5 - side / 2.0, at[1] + 0.5 - side / 2.0, at[2] + 0.5 - side / 2.0);
        count += vec_norm(vec_step(apart, h / side, offset)) < radius;
    }
    return count / (side * side * side);
}

/* A source stays in the box, so it has no sliding images. */
static Vec from_centre(const Problem *problem, const SoluteSource *source, Vec point) {
    Domain domain = problem->domain;
    domain.images.offset = 0;
    return domain_shortest(&domain, vec_sub(point, source->centre));
}

/* The share that a source covers of the wall about a point. */
static double patch_share(const Problem *problem, const SoluteSource *source, Vec point, int side) {
    const bool is_open_top =
        side == SIDE_TOP && wall_is_endothelium(&problem->wall) && source->radius == 0;
    if (source->side == SIDE_ANY ? is_open_top : (source->side == SIDE_TOP) != (side == SIDE_TOP))
        return 0;
    return source->radius == 0
               ? 1
               : clamp(0.5 + (source->radius - vec_norm(from_centre(problem, source, point))) /
                                 problem->domain.spacing,
                       0, 1);
}

/* A piece of wall in a grid cell. */
typedef struct {
    Vec point;
    int side;
    double area, conductance, tissue_conductance;
} WallPiece;

/* After Gibou et al. (2002), a link that meets the wall at the share s of its length conducts 1 /
 * s. Its aperture already carries some of that, to the held centre behind the wall. */
static double held_conductance(const Phases *phases, ptrdiff_t i, Phase phase) {
    const real *distance = phases->wall.distance + i;
    const double sign = phase == PHASE_TISSUE ? -1 : 1;
    if (sign * *distance <= 0 || phases->wall.is_end[i] > 0)
        return phases->wall.area[i] > 0 ? 1 / NEAREST_CENTRE : 0;
    double sum = 0;
    for (int k = 0; k < 6; k++) {
        const ptrdiff_t to = (k % 2 ? 1 : -1) * phases->grid.stride[k / 2];
        const double blood = phases->wall.aperture.of[k / 2][i + (k % 2 ? to : 0)];
        if (sign * distance[to] <= 0)
            sum += 1 / fmax(*distance / (*distance - distance[to]), NEAREST_CENTRE) -
                   (sign > 0 ? blood : 1 - blood);
    }
    return sum;
}

static WallPiece immersed_piece(const Phases *phases, const Node *node) {
    const Grid *grid = &phases->grid;
    const real *distance = phases->wall.distance + node->index;
    Vec slope;
    for (int a = 0; a < 3; a++)
        slope.at[a] = distance[grid->stride[a]] - distance[-grid->stride[a]];
    return (WallPiece){vec_step(node_centre(grid, node), -*distance * grid->h, vec_unit(slope)),
                       SIDE_ANY, phases->wall.area[node->index],
                       held_conductance(phases, node->index, PHASE_PLASMA),
                       held_conductance(phases, node->index, PHASE_TISSUE)};
}

static WallPiece side_piece(const Phases *phases, const Node *node) {
    const double area = phases->wall.side_area[node->index];
    WallPiece self = {node_centre(&phases->grid, node), node->at[1] ? SIDE_TOP : SIDE_BOTTOM, area,
                      2 * area};
    self.point.y += (node->at[1] ? 0.5 : -0.5) * phases->grid.h;
    return self;
}

/* A held wall that covers only a share of a piece cannot hold the centre. */
static double covered_conductance(double conductance, double share) {
    return share * fmin(conductance, 2 / (1 - share));
}

/* The wall's permeability is in series, with the Biot number B. A link may meet the wall beyond its
 * grid cell's own area, which counts only as B grows. */
static void hold_tissue(const Phases *phases, const Sources *self, int k, WallPiece piece,
                        ptrdiff_t index, double share) {
    const int s = phases->problem->sources[k].solute;
    const Solute *solute = &phases->problem->solutes[s];
    if (solute->permeability[PHASE_TISSUE] * solute->diffusivity[PHASE_PLASMA] == 0 ||
        piece.side != SIDE_ANY || share == 0)
        return;
    if (!self->open_area[s]) {
        self->open_area[s] = grid_new_field(&phases->grid);
        EACH_NODE(&phases->grid, node)
            self->open_area[s][node.index] = phases->wall.area[node.index];
    }
    self->open_area[s][index] = (real)fmax(self->open_area[s][index] - share * piece.area, 0);
    const double biot = solute->permeability[PHASE_TISSUE] * phases->grid.h /
                        solute->diffusivity[PHASE_PLASMA],
                 within = covered_conductance(piece.tissue_conductance, share) *
                          solute->partition[PHASE_TISSUE] * solute->diffusivity[PHASE_TISSUE] /
                          solute->diffusivity[PHASE_PLASMA],
                 across = share * biot * (piece.area + biot / (1 + biot));
    add_node(&self->of[k], index, within * across / (within + across), PHASE_TISSUE);
}

static void cover_piece(const Phases *phases, const Sources *self, WallPiece piece, ptrdiff_t index,
                        double *uncovered) {
    const Problem *problem = phases->problem;
    if (piece.area + piece.conductance + piece.tissue_conductance == 0)
        return;
    for (int s = 0; s < problem->solute_count; s++)
        uncovered[s] = 1;
    for (int k = problem->source_count - 1; k >= 0; k--) {
        const SoluteSource *source = &problem->sources[k];
        if (!source_is_on_wall(source))
            continue;
        const double share =
            fmin(uncovered[source->solute], patch_share(problem, source, piece.point, piece.side));
        const bool holds = source->type == SOURCE_WALL_VALUE;
        uncovered[source->solute] -= share;
        add_node(&self->of[k], index,
                 holds ? covered_conductance(piece.conductance, share) : share * piece.area,
                 PHASE_PLASMA);
        if (holds)
            hold_tissue(phases, self, k, piece, index, share);
    }
}

Sources sources_new(const Phases *phases) {
    const Problem *problem = phases->problem;
    const Grid *grid = &phases->grid;
    const Sources self = {NEW(SourceNodes, problem->source_count),
                          NEW(real *, problem->solute_count)};
    double *uncovered = NEW(double, problem->solute_count);
    for (int k = 0; k < problem->source_count; k++) {
        const SoluteSource *source = &problem->sources[k];
        if (source->type == SOURCE_BOLUS || source->type == SOURCE_POINT)
            EACH_NODE(grid, node)
                add_node(&self.of[k], node.index,
                         ball_share(from_centre(problem, source, node_centre(grid, &node)),
                                    source->radius, grid->h),
                         PHASE_PLASMA);
    }
    EACH_NODE(grid, node) {
        cover_piece(phases, &self, immersed_piece(phases, &node), node.index, uncovered);
        cover_piece(phases, &self, side_piece(phases, &node), node.index, uncovered);
    }
    free(uncovered);
    return self;
}

void sources_free(const Phases *phases, Sources *sources) {
    for (int k = 0; k < phases->problem->source_count; k++)
        free(sources->of[k].all);
    for (int s = 0; s < phases->problem->solute_count; s++)
        grid_free_field(&phases->grid, sources->open_area[s]);
    FREE_ALL(sources->of, sources->open_area);
}

/* Without a source, plasma brings oxygen at its first tension, and no other solute. */
double sources_inlet(const Problem *problem, int solute, int opening, Phase phase) {
    const Solute *given = &problem->solutes[solute];
    for (const SoluteSource *source = problem->sources;
         source < problem->sources + problem->source_count; source++) {
        if (source->type != SOURCE_OPENING || source->solute != solute ||
            source->opening != opening)
            continue;
        return phase == PHASE_PLASMA    ? source->concentration
               : !isnan(source->inside) ? source->inside
               : given->permeability[PHASE_CELLS] > 0
                   ? given->partition[PHASE_CELLS] * source->concentration
                   : given->initial[PHASE_CELLS];
    }
    return phase == PHASE_CELLS || solute_is_oxygen(given) ? given->initial[phase] : 0;
}
