#include "coupling/route.h"

#include "base/memory.h"
#include "base/numbers.h"

/* Only the points of a diverged run are more periods than this away. */
static const real MOST_LAYERS = 1e8;

Route route_new(const Grid *grid, Kernel kernel) {
    const int ranks = ranks_count();
    Route route = {grid,
                   kernel,
                   {0},
                   NEW(Packet, ranks),
                   NEW(Packet, ranks),
                   NEW(Message, ranks),
                   NEW(Message, ranks)};
    for (int a = 0; a < 3; a += 2) {
        route.owner[a] = NEW(int, grid->n[a]);
        for (int i = 0; i < grid->n[a]; i++)
            route.owner[a][i] =
                span_owner(grid->n[a], grid->parts[a], i) * (a ? grid->parts[0] : 1);
        route.edge[a] = NEW(real, grid->parts[a] + 1);
        for (int part = 0; part <= grid->parts[a]; part++)
            route.edge[a][part] = (real)span_part(grid->n[a], grid->parts[a], part).first;
    }
    route_clear(&route);
    return route;
}

void route_free(Route *route) {
    for (int r = 0; r < ranks_count(); r++) {
        free(route->out[r].blocks);
        free(route->in[r].blocks);
    }
    FREE_ALL(route->owner[0], route->owner[2], route->out, route->in, route->sends, route->receives,
             route->addresses, route->edge[0], route->edge[2]);
}

void route_clear(Route *route) {
    for (int r = 0; r < ranks_count(); r++) {
        route->out[r].count = 0;
        route->out[r].filled = BLOCK;
    }
    route->address_count = 0;
}

static int new_block(Packet *packet) {
    if (packet->count == packet->capacity)
        RESERVE(packet->blocks, packet->capacity, packet->count + 1);
    return packet->count++;
}

/* Returns the point's slot. A new block starts as copies of its first point with zero values, so it
 * can be sent when partly filled. */
static int add_single(Packet *packet, const Markers *from, int i) {
    if (packet->filled == BLOCK) {
        packet->open = new_block(packet);
        packet->filled = 0;
        for (int a = 0; a < 3; a++)
            for (int lane = 0; lane < BLOCK; lane++) {
                packet->blocks[packet->open].place[a][lane] = from->place[a][i];
                packet->blocks[packet->open].value[a][lane] = 0;
            }
    }
    Markers *to = &packet->blocks[packet->open];
    for (int a = 0; a < 3; a++) {
        to->place[a][packet->filled] = from->place[a][i];
        to->value[a][packet->filled] = from->value[a][i];
    }
    return packet->open * BLOCK + packet->filled++;
}

/* Wraps the positions into the box. Even those of a diverged run end up inside. */
KERNEL void wrap_into_box(const Grid *grid, Markers *block) {
    for (int a = 0; a < 3; a++) {
        const real n = (real)grid->n[a], last = n * (1 - (real)BY_PRECISION(0x1p-23, 0x1p-52));
        const real inverse_period = a == 1 && !grid->periodic ? 0 : 1 / n;
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            real place = block->place[a][i];
            place -= n * real_floor(place * inverse_period);
            place += place < 0 && inverse_period > 0 ? n : 0;
            block->place[a][i] = place > last ? last : place > 0 ? place : 0;
        }
    }
}

static bool has_images(const Grid *grid) {
    return grid->images->offset != 0 || grid->images->speed != 0;
}

/* Brings the points into the box in y, along offset images. Adds the periods to their layers. */
KERNEL void wrap_layers(const Grid *grid, Markers *block, int layers[BLOCK]) {
    const real n = (real)grid->n[1], last = n * (1 - (real)BY_PRECISION(0x1p-23, 0x1p-52)),
               offset = (real)wrap(grid->images->offset / grid->h, grid->n[0]);
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
        const real periods = real_floor(block->place[1][i] / n),
                   y = block->place[1][i] - periods * n;
        block->place[0][i] -= periods * offset;
        block->place[1][i] = y > last ? last : y > 0 ? y : 0;
        layers[i] += periods * periods < MOST_LAYERS * MOST_LAYERS ? (int)periods : 0;
    }
}

/* A call to memcpy would cost more than the copy. */
KERNEL void copy_markers(Markers *to, const Markers *from) {
#pragma GCC unroll 3
    for (int a = 0; a < 3; a++)
#pragma GCC unroll 8
        for (int i = 0; i < BLOCK; i += LANES) {
            lanes_store(to->place[a] + i, lanes_load(from->place[a] + i));
            lanes_store(to->value[a] + i, lanes_load(from->value[a] + i));
        }
}

/* Whether all of a block lies in one rank's column. */
KERNEL bool is_within(const Route *route, const Markers *block, int rank) {
    const Grid *grid = route->grid;
    const int part[3] = {rank % grid->parts[0], 0, rank / grid->parts[0]};
    int outside = 0;
    for (int a = 0; a < 3; a += 2) {
        const real low = route->edge[a][part[a]], high = route->edge[a][part[a] + 1];
#pragma omp simd reduction(| : outside)
        for (int i = 0; i < BLOCK; i++)
            outside |= (block->place[a][i] < low) | (block->place[a][i] >= high);
    }
    return !outside;
}

KERNEL int rank_of(const Route *route, const Markers *block, int i) {
    return route->owner[0][(int)block->place[0][i]] + route->owner[2][(int)block->place[2][i]];
}

KERNEL void add_markers(Route *route, Markers *block, int count, int layers[BLOCK],
                        Address *addresses) {
    if (has_images(route->grid))
        wrap_layers(route->grid, block, layers);
    wrap_into_box(route->grid, block);
    const int first = rank_of(route, block, 0);
    if (count == BLOCK && is_within(route, block, first)) {
        Packet *packet = &route->out[first];
        const int index = new_block(packet);
        copy_markers(&packet->blocks[index], block);
        for (int i = 0; addresses && i < BLOCK; i++)
            addresses[i] = (Address){first, index * BLOCK + i, layers[i]};
        return;
    }
    for (int i = 0; i < count; i++) {
        const int rank = rank_of(route, block, i), slot = add_single(&route->out[rank], block, i);
        if (addresses)
            addresses[i] = (Address){rank, slot, layers[i]};
    }
}

/* A point in grid spacings from the corner of the periodic image that holds it. That is small
 * enough for single precision. */
typedef struct {
    Vec place;
    int layer;
} Folded;

KERNEL Folded fold(const Grid *grid, Vec point) {
    const double layer = grid->periodic ? floor(point.y / (grid->h * grid->n[1])) : 0;
    Vec place =
        vec_scale(1 / grid->h, vec(point.x - layer * grid->images->offset, point.y, point.z));
    place.y -= layer * grid->n[1];
    for (int a = 0; a < 3; a += 2)
        place.at[a] -= grid->n[a] * floor(place.at[a] / grid->n[a]);
    return (Folded){place, fabs(layer) < MOST_LAYERS ? (int)layer : 0};
}

void route_add_block(Route *route, Vec origin, const real offset[3][BLOCK],
                     const real force[3][BLOCK]) {
    const double per_length = 1 / route->grid->h;
    const Vec start = fold(route->grid, origin).place;
    _Alignas(64) Markers block;
    for (int a = 0; a < 3; a++)
#pragma omp simd
        for (int i = 0; i < BLOCK; i++) {
            block.place[a][i] = (real)start.at[a] + (real)per_length * offset[a][i];
            block.value[a][i] = force[a][i];
        }
    add_markers(route, &block, BLOCK, (int[BLOCK]){0}, NULL);
}

void route_add_quads(Route *route, Vec origin, const Quad *offsets, const Quad *forces, int count) {
    const double per_length = 1 / route->grid->h;
    const Folded folded = fold(route->grid, origin);
    const Triple start = triple_of(folded.place);
    RESERVE(route->addresses, route->address_capacity, route->address_count + count);
    _Alignas(64) Markers block = {{{0}}};
    for (int first = 0; first < count; first += BLOCK) {
        const int taken = min_int(BLOCK, count - first);
        for (int i = 0; i < taken; i += LANES) {
            const Triple place =
                triple_step(start, lanes_of(per_length), quads_load(offsets + first + i).v);
            triple_store(block.place, i, place);
            triple_store(block.value, i, quads_load(forces + first + i).v);
        }
        int layers[BLOCK];
        for (int i = 0; i < BLOCK; i++)
            layers[i] = folded.layer;
        add_markers(route, &block, taken, layers, route->addresses + route->address_count + first);
    }
    route->address_count += count;
}

void route_add_points(Route *route, const Vec *positions, const Vec *forces, int count) {
    RESERVE(route->addresses, route->address_capacity, route->address_count + count);
    _Alignas(64) Markers block = {{{0}}};
    for (int first = 0; first < count; first += BLOCK) {
        const int taken = min_int(BLOCK, count - first);
        int layers[BLOCK] = {0};
        for (int i = 0; i < taken; i++) {
            const Folded folded = fold(route->grid, positions[first + i]);
            layers[i] = folded.layer;
            for (int a = 0; a < 3; a++)
                block.place[a][i] = (real)folded.place.at[a];
        }
        for (int i = 0; forces && i < taken; i++)
            for (int a = 0; a < 3; a++)
                block.value[a][i] = (real)forces[first + i].at[a];
        add_markers(route, &block, taken, layers, route->addresses + route->address_count + first);
    }
    route->address_count += count;
}

/* The points received from a rank. Local points stay in the outgoing packet. */
static const Packet *arrived(const Route *route, int rank) {
    return rank == ranks_this() ? &route->out[rank] : &route->in[rank];
}

static Message message_of(const Packet *packet, int rank) {
    return (Message){rank, packet->blocks,
                     rank == ranks_this() ? 0 : (size_t)packet->count * sizeof(Markers)};
}

static void exchange(const Route *route) {
    ranks_exchange(route->sends, ranks_count(), route->receives, ranks_count());
}

void route_send(Route *route) {
    const int ranks = ranks_count();
    int *outgoing = NEW(int, (int64_t)2 * ranks), *incoming = outgoing + ranks;
    for (int r = 0; r < ranks; r++)
        outgoing[r] = r == ranks_this() ? 0 : route->out[r].count;
    ranks_all_to_all_counts(outgoing, incoming);
    for (int r = 0; r < ranks; r++) {
        route->in[r].count = incoming[r];
        if (incoming[r] > 0)
            RESERVE(route->in[r].blocks, route->in[r].capacity, incoming[r]);
        route->sends[r] = message_of(&route->out[r], r);
        route->receives[r] = message_of(&route->in[r], r);
    }
    free(outgoing);
    exchange(route);
}

static void spread_packets(const Route *route, const Packet *packets, int count,
                           VectorField force) {
    for (const Packet *packet = packets; packet < packets + count; packet++)
        transfer_spread(route->grid, route->kernel, packet->blocks, packet->count, force);
}

/* Local points are spread first, so that a rank that is early has work to do. */
void route_spread(Route *route, VectorField force) {
    spread_packets(route, arrived(route, ranks_this()), 1, force);
    route_send(route);
    spread_packets(route, route->in, ranks_count(), force);
}

/* An interpolation leaves velocities in a block's unused lanes too, so those are cleared first. */
void route_spread_again(Route *route, const double *areas, const Vec *loads, VectorField force) {
    for (const Packet *packet = route->out; packet < route->out + ranks_count(); packet++)
        if (packet->filled < BLOCK)
            CLEAR(packet->blocks[packet->open].value, 3);
    for (int64_t i = 0; i < route->address_count; i++) {
        const Address address = route->addresses[i];
        Markers *block = &route->out[address.rank].blocks[(unsigned)address.slot / BLOCK];
        for (int a = 0; a < 3; a++)
            block->value[a][(unsigned)address.slot % BLOCK] = (real)(areas[i] * loads[i].at[a]);
    }
    spread_packets(route, arrived(route, ranks_this()), 1, force);
    exchange(route);
    spread_packets(route, route->in, ranks_count(), force);
}

void route_interpolate(const Route *route, VectorField velocity) {
    for (int r = 0; r < ranks_count(); r++)
        transfer_interpolate(route->grid, route->kernel, arrived(route, r)->blocks,
                             arrived(route, r)->count, velocity);
    ranks_exchange(route->receives, ranks_count(), route->sends, ranks_count());
}

void route_collect(const Route *route, int64_t first, int count, double image_speed, Vec *values) {
    for (int i = 0; i < count; i++) {
        const Address address = route->addresses[first + i];
        const Markers *block = &route->out[address.rank].blocks[(unsigned)address.slot / BLOCK];
        for (int a = 0; a < 3; a++)
            values[i].at[a] = block->value[a][(unsigned)address.slot % BLOCK];
        values[i].x += address.layer * image_speed;
    }
}
